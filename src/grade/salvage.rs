//! Finds the part of a submission that is proved, and why each other proof is not in it.
//!
//! What is cut out becomes spaces, so every place stays where it was. Each round reads the text
//! afresh, and the last one finds nothing to cut. So no cut has to be trusted.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};

use super::clock::Clock;
use super::extensions::{NOT_ALLOWED, extended_proofs};
use super::library::Library;
use super::places::{is_within, proofs_of};
use super::screen::{Objection, Screen};
use super::{Mark, Status};
use crate::argument::{cited_lemmas, used_functions};
use crate::check::{Checked, Checker, defined_by};
use crate::elaborate::is_undecided;
use crate::report::codes::check::{
    IDLE_CHAIN, PROVER_FAILED, RELIES_ON_FAILURE, UNKNOWN_FUNCTION, UNKNOWN_LEMMA,
};
use crate::report::codes::syntax::{NOT_ATTEMPTED, UNCLOSED_COMMENT};
use crate::report::{Diagnostic, ProofVerdict, Report};
use crate::sexp::Sexp;
use crate::source::{LineIndex, Source, Span, Spanned};
use crate::syntax::{self, Item, Proof, Term};

/// An ordinary file takes three: to cut its own forms, to cut what fails, and to find nothing.
const MOST_ROUNDS: usize = 8;
/// How often a check that ran out of time is followed by another, for the proofs that it did not reach.
const MOST_RETRIES: usize = 6;
const MOST_DIAGNOSTICS: usize = 10;

pub struct Salvager<'a> {
    pub checker: &'a Checker,
    pub library: &'a Library,
    pub screen: Screen<'a>,
    pub clock: &'a Clock,
}

pub struct Salvage {
    /// What is left.
    pub source: Source,
    /// `None` if no proof is left.
    pub book: Option<String>,
    pub losses: Vec<(Proof, Mark)>,
    /// Each with its line.
    pub remarks: Vec<(usize, String)>,
    /// What the forms that were cut out would have defined.
    pub set_aside: BTreeMap<Sexp, Objection>,
    /// For a problem whose proof is not found, if the end of the text could not be read.
    pub unread: Option<Mark>,
    /// Where the first `Import` that was cut out stood, and why it does not count.
    import: Option<(Span, String)>,
}

/// For each name that a hint could cite here: `Earned` if it counts, and otherwise why not.
type Citable = BTreeMap<Sexp, Status>;

impl Salvager<'_> {
    pub fn salvage(&self, source: &Source) -> Salvage {
        let (book, losses, remarks, set_aside, import) = Default::default();
        let unread = unclosed_comment(source);
        let mut salvage =
            Salvage { source: source.clone(), book, losses, remarks, set_aside, unread, import };
        let (mut rounds, mut retries) = (0, 0);
        while rounds < MOST_ROUNDS + retries {
            rounds += 1;
            let syntax::Document { items, imports, .. } = syntax::parse(&salvage.source).0;
            let cuts = [
                self.cut_imports(&mut salvage, &imports),
                self.cut_own_forms(&mut salvage, &items),
                self.cut_extended_proofs(&mut salvage, &items),
            ];
            if cuts.contains(&true) {
                continue;
            }
            let (Checked { report, book, .. }, is_late) = self.check_in_time(&salvage.source);
            let will_retry = is_late && retries < MOST_RETRIES && !self.own_form_stalled(&items, &report);
            retries += usize::from(will_retry);
            let kept = self.sort_out(&mut salvage, &items, &report, will_retry);
            if book.is_some() && kept.len() == items.len() {
                return Salvage { book, ..salvage };
            }
            let spans: Vec<_> = kept.iter().copied().map(Item::span).collect();
            salvage.source.text = blanked(&salvage.source.text, |offset| !is_among(offset, &spans));
            if !kept.iter().any(|item| matches!(item, Item::Proof(_))) {
                return salvage;
            }
        }
        let unsettled =
            Mark::new(Status::Undecided, "each check of the file found something else wrong with it");
        salvage.losses.extend(proofs_of(&salvage.source).map(|proof| (proof, unsettled.clone())));
        salvage
    }

    /// Whether there were any. Those that count have been replaced by what they bring in.
    fn cut_imports(&self, salvage: &mut Salvage, imports: &[Spanned<String>]) -> bool {
        let (spans, lines) = (Vec::from_iter(imports.iter().map(|it| it.span)), salvage.source.lines());
        let objection = match self.screen.allowances.extensions {
            true => "of a file that the assignment does not import".to_owned(),
            false => format!("of another file, {NOT_ALLOWED}"),
        };
        let remark =
            |span: &Span| (lines.position(span.start).line, format!("left out an `Import` {objection}"));
        salvage.remarks.extend(spans.iter().map(remark));
        salvage.import = salvage.import.take().or(spans.first().map(|span| (*span, objection)));
        salvage.source.text = blanked(&salvage.source.text, |offset| is_among(offset, &spans));
        !spans.is_empty()
    }

    /// Whether there were any.
    fn cut_extended_proofs(&self, salvage: &mut Salvage, items: &[Item]) -> bool {
        let extended = if self.screen.allowances.extensions { Vec::new() } else { extended_proofs(items) };
        let spans: Vec<_> = extended.iter().map(|(proof, _)| proof.span).collect();
        let loss = |(proof, reason): (&Proof, String)| (proof.clone(), Mark::new(Status::NotAllowed, reason));
        salvage.losses.extend(extended.into_iter().map(loss));
        salvage.source.text = blanked(&salvage.source.text, |offset| is_among(offset, &spans));
        !spans.is_empty()
    }

    /// Whether there were any.
    fn cut_own_forms(&self, salvage: &mut Salvage, items: &[Item]) -> bool {
        let (mut spans, lines) = (Vec::new(), salvage.source.lines());
        for item in items {
            let Item::Form(form) = item else { continue };
            let Some(objection) = self.screen.objection(&form.value) else { continue };
            spans.push(form.span);
            if objection != Objection::Idle {
                let remark = format!("left out {}, which {objection}", title(form));
                salvage.remarks.push((lines.position(form.span.start).line, remark));
                salvage.set_aside.extend(defined_by(&form.value).into_iter().map(|name| (name, objection)));
            }
        }
        salvage.source.text = blanked(&salvage.source.text, |offset| is_among(offset, &spans));
        !spans.is_empty()
    }

    /// Also says whether the time ran out.
    fn check_in_time(&self, source: &Source) -> (Checked, bool) {
        let (is_late, (running, ended)) = (&AtomicBool::new(false), mpsc::channel::<()>());
        let limit = self.clock.for_check();
        let mut checked = std::thread::scope(|scope| {
            scope.spawn(move || {
                is_late.store(ended.recv_timeout(limit) == Err(RecvTimeoutError::Timeout), Ordering::Relaxed)
            });
            let _until_the_check_ends = running;
            self.checker.check_unless(source, None, is_late)
        });
        let is_late = is_late.load(Ordering::Relaxed);
        if is_late {
            for unanswered in checked.report.diagnostics.iter_mut().filter(|it| it.code == PROVER_FAILED) {
                unanswered.message = format!("the file was not checked within {} s", limit.as_secs());
            }
        }
        (checked, is_late)
    }

    /// Then no proof is to blame. The assignment's forms are known to go through.
    fn own_form_stalled(&self, items: &[Item], report: &Report) -> bool {
        let is_given = |form: &Term| self.screen.assignment.forms.iter().any(|it| it.value == form.value);
        items
            .iter()
            .any(|item| matches!(item, Item::Form(form) if !is_given(form) && stalled(form.span, report)))
    }

    /// Gives the items that hold, and records the rest. With `will_retry`, it also gives those that
    /// may only have had to wait: the undecided ones after the first proof that was tried and lost.
    fn sort_out<'i>(
        &self,
        salvage: &mut Salvage,
        items: &'i [Item],
        report: &Report,
        will_retry: bool,
    ) -> Vec<&'i Item> {
        let lines = report.source.lines();
        let is_fault =
            |it: &&Diagnostic| it.proof.is_none() && (it.is_error() || it.code == RELIES_ON_FAILURE);
        let mut faults: Vec<_> = report.diagnostics.iter().filter(is_fault).collect();
        faults.retain(|fault| !will_retry || fault.is_error() && fault.code != PROVER_FAILED);
        let line = |fault: &Diagnostic| lines.position(fault.span.unwrap_or_default().start).line;
        salvage.remarks.extend(faults.iter().map(|fault| (line(fault), fault.message.clone())));

        let (mut kept, mut citable) = (Vec::new(), Citable::new());
        let mut has_suspect = false;
        let mut verdicts = report.proofs.iter().map(|proof| proof.verdict);
        for item in items {
            match item {
                Item::Form(form) if faults.iter().any(|fault| is_within(fault, form.span)) => {}
                Item::Form(form) => {
                    citable.extend(defined_by(&form.value).into_iter().map(|name| (name, Status::Earned)));
                    kept.push(item);
                }
                Item::Proof(proof) => {
                    let verdict = verdicts.next().expect("a report has each proof of its source");
                    let loss = match verdict {
                        ProofVerdict::Proved => self
                            .forbidden_citation(proof, &citable)
                            .or_else(|| idle_chain(proof, report, &lines)),
                        ProofVerdict::Undecided
                            if will_retry && has_suspect && !cites_a_loss(proof, &citable) =>
                        {
                            None
                        }
                        _ => Some(
                            uses_set_aside(proof, salvage)
                                .or_else(|| needs_import(proof, salvage, report, &lines))
                                .or_else(|| idle_chain(proof, report, &lines))
                                .unwrap_or_else(|| failure(proof, verdict, report, &lines)),
                        ),
                    };
                    has_suspect |= verdict != ProofVerdict::Proved && !proof.broken;
                    citable.insert(
                        proof.name.value.clone(),
                        loss.as_ref().map_or(Status::Earned, |mark| mark.status),
                    );
                    match loss {
                        Some(mark) => salvage.losses.push(((**proof).clone(), mark)),
                        None => kept.push(item),
                    }
                }
            }
        }
        kept
    }

    fn forbidden_citation(&self, proof: &Proof, citable: &Citable) -> Option<Mark> {
        cited_lemmas(proof).iter().find_map(|name| match citable.get(name) {
            Some(Status::Earned) => None,
            Some(_) => {
                Some(Mark::new(Status::Blocked, format!("it relies on `{name}`, which does not count")))
            }
            None if self.screen.allowances.library_lemmas || self.screen.assignment.cited.contains(name) => {
                None
            }
            None => match self.library.has_theorem(name) {
                Ok(false) => None,
                Ok(true) => Some(Mark::new(
                    Status::NotAllowed,
                    format!("it cites the library's `{name}`, which {}", Objection::NotGiven),
                )),
                Err(trouble) => {
                    Some(Mark::new(Status::Undecided, format!("`{name}` could not be looked up: {trouble}")))
                }
            },
        })
    }
}

fn stalled(span: Span, report: &Report) -> bool {
    report.diagnostics.iter().any(|it| it.code == PROVER_FAILED && is_within(it, span))
}

fn cites_a_loss(proof: &Proof, citable: &Citable) -> bool {
    cited_lemmas(proof).iter().any(|name| citable.get(name).is_some_and(|status| *status != Status::Earned))
}

fn uses_set_aside(proof: &Proof, salvage: &Salvage) -> Option<Mark> {
    let mut used = cited_lemmas(proof).into_iter().chain(used_functions(proof));
    let (name, objection) = used.find_map(|name| salvage.set_aside.get_key_value(&name))?;
    Some(Mark::new(Status::NotAllowed, format!("it uses `{name}`, which {objection}")))
}

/// The file was not read, so any name that is unknown after its `Import` may be one of its own.
fn needs_import(proof: &Proof, salvage: &Salvage, report: &Report, lines: &LineIndex) -> Option<Mark> {
    let (_, objection) = salvage.import.as_ref().filter(|(span, _)| span.start < proof.span.start)?;
    let is_unknown = |it: &&Diagnostic| [UNKNOWN_FUNCTION, UNKNOWN_LEMMA].contains(&it.code);
    let unknown = report.diagnostics.iter().filter(is_unknown).find(|it| is_within(it, proof.span))?;
    let reason = format!("{} without the `Import` {objection}", at_its_line(unknown, lines));
    Some(Mark::new(Status::NotAllowed, reason))
}

fn idle_chain(proof: &Proof, report: &Report, lines: &LineIndex) -> Option<Mark> {
    let idle = report.diagnostics.iter().find(|it| it.code == IDLE_CHAIN && is_within(it, proof.span))?;
    Some(Mark { status: Status::Failed, reason: at_its_line(idle, lines), diagnostics: vec![idle.clone()] })
}

fn unclosed_comment(source: &Source) -> Option<Mark> {
    let unclosed = syntax::parse(source).1.into_iter().find(|it| it.code == UNCLOSED_COMMENT)?;
    let reason = format!("{}, and nothing after it is read", at_its_line(&unclosed, &source.lines()));
    Some(Mark { status: Status::NotAttempted, reason, diagnostics: vec![unclosed] })
}

fn at_its_line(diagnostic: &Diagnostic, lines: &LineIndex) -> String {
    format!("line {}: {}", lines.position(diagnostic.span.unwrap_or_default().start).line, diagnostic.message)
}

fn failure(proof: &Proof, verdict: ProofVerdict, report: &Report, lines: &LineIndex) -> Mark {
    // A report's diagnostics are in the order of the text.
    let before =
        |offset| report.diagnostics.partition_point(|it| it.span.is_none_or(|span| span.start < offset));
    let own = &report.diagnostics[before(proof.span.start)..before(proof.span.end)];
    let weight = |it: &&Diagnostic| {
        (!it.is_error(), it.code == NOT_ATTEMPTED, is_undecided(it), it.code != RELIES_ON_FAILURE)
    };
    let cause = own.iter().min_by_key(weight);
    let status = match verdict {
        ProofVerdict::Failed if cause.is_some_and(|it| it.code == NOT_ATTEMPTED) && proof.broken => {
            return Mark::new(Status::NotAttempted, "it is stated, and its proof is missing or unfinished");
        }
        ProofVerdict::Failed => Status::Failed,
        ProofVerdict::Blocked => Status::Blocked,
        ProofVerdict::Proved | ProofVerdict::Undecided => Status::Undecided,
    };
    let reason = cause.map_or("it could not be checked".into(), |cause| at_its_line(cause, lines));
    Mark { status, reason, diagnostics: own.iter().take(MOST_DIAGNOSTICS).cloned().collect() }
}

/// Such as ``the property `p` ``.
fn title(form: &Term) -> String {
    match (defined_by(&form.value).first(), form.value.as_call()) {
        (Some(name), Some((head, _))) => format!("the {head} `{name}`"),
        (None, Some((head, _))) => format!("this {head}"),
        (_, None) => "this form".into(),
    }
}

/// `spans` are in order, and do not overlap.
fn is_among(offset: usize, spans: &[Span]) -> bool {
    spans.get(spans.partition_point(|span| span.end <= offset)).is_some_and(|span| span.start <= offset)
}

fn blanked(text: &str, is_cut: impl Fn(usize) -> bool) -> String {
    let mut result = String::with_capacity(text.len());
    for (offset, c) in text.char_indices() {
        match c != '\n' && is_cut(offset) {
            true => result.extend(std::iter::repeat_n(' ', c.len_utf8())),
            false => result.push(c),
        }
    }
    result
}
