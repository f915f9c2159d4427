//! Goes through a file once: the forms in order, and then all the proofs side by side.
//!
//! A speculating pass does not wait for a theorem to be proved before it goes on. If one then fails,
//! or leads to another world than was anticipated, the pass is thrown away and done again in order,
//! mostly from answers that are already known. So each result that is kept was found in a world
//! that ACL2s admitted.

use std::collections::BTreeSet;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::ScopeFifo;
use rayon::prelude::*;

use super::early::Early;
use super::forms::{Forms, Outcome, assumptions_of, unproved_claim};
use super::locals::reliance_on_local;
use super::names::{defined_by, is_random_test, states_only_theorems};
use super::plan::{Entry, Plan};
use super::progress::{Failure, Progress, Setting, header};
use super::proofs::Proofs;
use super::results::{ProofResult, Results};
use super::summary::{attributed, summarize};
use crate::book::Event;
use crate::elaborate::{Citable, is_undecided};
use crate::oracle::{Admitted, Oracle, World};
use crate::policy;
use crate::report::codes::check::RELIES_ON_FAILURE;
use crate::report::{Diagnostic, ProofVerdict};
use crate::sexp::Sexp;
use crate::syntax::Term;

pub struct Pass<'a> {
    pub oracle: &'a Oracle<'a>,
    pub plan: &'a Plan<'a>,
    pub proofs: Proofs<'a>,
    /// Present if the watcher wants diagnostics as they are found.
    pub early: Option<Early<'a>>,
    pub speculating: bool,
    /// The proofs that are known not to hold, so that no form may use them.
    pub unproved_proofs: BTreeSet<usize>,
}

/// What the jobs of a pass leave behind.
struct Outcomes {
    /// For each entry of the plan: how its event and its test went.
    admissions: Vec<OnceLock<Outcome<Admitted>>>,
    tests: Vec<OnceLock<Outcome<()>>>,
    proofs: Vec<OnceLock<ProofResult>>,
    discarded: AtomicBool,
}

/// An entry whose diagnostics can no longer change, but for advice.
enum Due {
    Form(Vec<Diagnostic>),
    Proof(usize, Box<ProofResult>),
}

impl Outcomes {
    /// What there is to say of a form, once its jobs are done.
    fn of_form(&self, index: usize, entry: &Entry) -> Option<Vec<Diagnostic>> {
        let tested = || self.tests[index].get().map(|it| it.as_ref().err());
        let failure = match entry {
            Entry::Event(form) => match self.admissions[index].get()? {
                Err(failure) => Some(failure),
                Ok(_) if is_random_test(&form.value) => tested()?,
                Ok(_) => None,
            },
            Entry::Test(_) | Entry::Call(_) => tested()?,
            Entry::Setting(_) | Entry::Refused(_) => None,
            Entry::Proof(_) => return None,
        };
        let warning = match (entry, self.admissions[index].get()) {
            (Entry::Event(form), Some(Ok(admitted))) => unproved_claim(admitted, form.span),
            _ => None,
        };
        Some(failure.into_iter().map(|it| (**it).clone()).chain(warning).collect())
    }

    fn is_discarded(&self) -> bool {
        self.discarded.load(Ordering::Relaxed)
    }
}

impl<'a> Pass<'a> {
    pub fn run_until_settled(&mut self) -> Results {
        loop {
            match self.run() {
                _ if self.oracle.is_unavailable() => return Results::undecided(self.plan, Vec::new()),
                None => self.speculating = false,
                Some((mut results, progress, citable)) => {
                    let unproved = progress
                        .assumed_proofs
                        .iter()
                        .copied()
                        .filter(|&it| results.proofs[it].verdict != ProofVerdict::Proved);
                    let before = self.unproved_proofs.len();
                    self.unproved_proofs.extend(unproved);
                    if self.unproved_proofs.len() == before {
                        if results.proofs.iter().any(ProofResult::awaits_advice) {
                            self.proofs.watcher.judged(&|| summarize(self.plan, results.clone()).report);
                            self.proofs.advise_all(&mut results.proofs, &progress, &citable);
                        }
                        return results;
                    }
                }
            }
        }
    }

    /// `None` if a speculation was wrong, or there is no prover.
    fn run(&self) -> Option<(Results, Progress<'a>, Vec<Citable>)> {
        let mut outcomes = Outcomes {
            admissions: self.plan.entries.iter().map(|_| OnceLock::new()).collect(),
            tests: self.plan.entries.iter().map(|_| OnceLock::new()).collect(),
            proofs: self.plan.proofs.iter().map(|_| OnceLock::new()).collect(),
            discarded: AtomicBool::new(false),
        };
        let (progress, citable) = rayon::scope_fifo(|jobs| {
            let progress = self.run_forms(&outcomes, jobs);
            let citable = self.proofs.citable(&progress);
            (0..progress.settings.len()).into_par_iter().with_max_len(1).for_each(|index| {
                if self.goes_on(&outcomes) {
                    outcomes.proofs[index].set(self.proofs.check_proof(index, &progress, &citable)).ok();
                    self.report_early(&outcomes, Some((&progress, &citable)));
                }
            });
            (progress, citable)
        });
        self.report_early(&outcomes, Some((&progress, &citable)));
        let proofs: Option<Vec<_>> = outcomes.proofs.iter_mut().map(OnceLock::take).collect();
        let mut proofs = proofs.filter(|_| self.goes_on(&outcomes))?;
        let mut judged = Vec::new();
        for result in &mut proofs {
            self.proofs.block_if_dependent(result, &judged, &citable);
            judged.push(result.judged());
        }

        let admissions: Vec<_> = outcomes.admissions.iter().map(|it| it.get()?.as_ref().ok()).collect();
        let mut diagnostics = Vec::from_iter(reliance_on_local(self.oracle, self.plan, &admissions, &proofs));
        let mut assumptions = Vec::new();
        for ((entry, admission), test) in
            self.plan.entries.iter().zip(&outcomes.admissions).zip(&outcomes.tests)
        {
            match (entry, admission.get(), test.get()) {
                (_, Some(Err(diagnostic)), _) | (_, _, Some(Err(diagnostic))) => {
                    diagnostics.push((**diagnostic).clone());
                }
                (Entry::Event(form), Some(Ok(admitted)), _) => {
                    assumptions.extend(assumptions_of(admitted, form.span));
                    diagnostics.extend(unproved_claim(admitted, form.span));
                }
                _ => {}
            }
        }
        let is_tested = |admitted: &Admitted| *policy::without_testing(&admitted.form) != admitted.form;
        let tested =
            (0..admissions.len()).filter(|&index| admissions[index].is_some_and(is_tested)).collect();
        let last_world = progress.settings.last().map(|setting| setting.with_theories(&setting.world));
        Some((Results { proofs, diagnostics, assumptions, tested, last_world }, progress, citable))
    }

    /// Reports on the entries whose turn has come. Proofs wait until there is a `setting` for them.
    fn report_early(&self, outcomes: &Outcomes, setting: Option<(&Progress, &[Citable])>) {
        let Some(early) = &self.early else { return };
        let (mut settled, mut due) = (early.settled(), Vec::new());
        while let Some(entry) = self.plan.entries.get(settled.entries) {
            let has_failed = |&index: &usize| {
                settled.proofs.get(index).is_some_and(|it| it.verdict != ProofVerdict::Proved)
            };
            let result = match (entry, setting) {
                (_, Some((progress, _))) if progress.assumed_proofs.iter().any(has_failed) => None,
                (Entry::Proof(index), Some((_, citable))) => {
                    outcomes.proofs[*index].get().cloned().map(|mut result| {
                        self.proofs.block_if_dependent(&mut result, &settled.proofs, citable);
                        Due::Proof(*index, result.into())
                    })
                }
                _ => outcomes.of_form(settled.entries, entry).map(Due::Form),
            };
            let Some(result) = result.filter(|_| self.goes_on(outcomes)) else { break };
            if let Due::Proof(_, result) = &result {
                settled.proofs.push(result.judged());
            }
            due.push((settled.entries, result));
            settled.entries += 1;
        }
        let judged = settled.proofs.clone();
        drop(settled);
        due.into_par_iter().with_max_len(1).for_each(|(entry, due)| match due {
            Due::Form(diagnostic) => early.deliver(entry, diagnostic),
            Due::Proof(index, mut result) => {
                setting.inspect(|(progress, citable)| {
                    self.proofs.advise(&mut result, &judged[..index], progress, citable)
                });
                early.deliver(entry, attributed(result.diagnostics, self.plan.proofs[index].proof).collect());
            }
        });
    }

    fn run_forms<'s>(&'s self, outcomes: &'s Outcomes, jobs: &ScopeFifo<'s>) -> Progress<'a> {
        let world = header(self.oracle);
        let (events, defined, failures, settings, assumed_proofs, test_settings, proof_names) =
            Default::default();
        let mut progress = Progress {
            world,
            events,
            defined,
            failures,
            settings,
            assumed_proofs,
            test_settings,
            proof_names,
        };
        for (index, entry) in self.plan.entries.iter().enumerate().take_while(|_| self.goes_on(outcomes)) {
            match entry {
                Entry::Event(form) => self.run_event(index, form, &mut progress, outcomes, jobs),
                Entry::Test(form) | Entry::Call(form) => {
                    self.assume_named_proofs(form, &mut progress);
                    self.start_test(index, form, &progress, outcomes, jobs);
                }
                Entry::Setting(setting) => progress.test_settings.push(setting.clone()),
                Entry::Refused(form) => {
                    progress.failures.push(Failure {
                        form,
                        names: defined_by(&form.value),
                        allowed: false,
                        undecided: false,
                    });
                }
                Entry::Proof(index) => {
                    progress.proof_names.insert(&self.plan.proofs[*index].proof.name.value, *index);
                    progress.settings.push(Setting::of(&progress));
                }
            }
            self.report_early(outcomes, None);
        }
        progress
    }

    fn goes_on(&self, outcomes: &Outcomes) -> bool {
        !outcomes.is_discarded() && !self.oracle.is_unavailable()
    }

    fn forms(&self) -> Forms<'a> {
        Forms { oracle: self.oracle, options: self.proofs.options }
    }

    fn admit(&self, index: usize, form: &Term, world: &World) -> Outcome<Admitted> {
        self.forms().admit(world, form).map_err(|refusal| {
            let book = self.plan.books.get(&index);
            book.and_then(|book| self.forms().fault_in_book(world, book, form.span)).unwrap_or(refusal)
        })
    }

    fn run_event<'s>(
        &'s self,
        index: usize,
        form: &'a Term,
        progress: &mut Progress<'a>,
        outcomes: &'s Outcomes,
        jobs: &ScopeFifo<'s>,
    ) {
        self.assume_named_proofs(form, progress);
        if is_random_test(&form.value) {
            self.start_test(index, form, progress, outcomes, jobs);
        }
        progress.events += 1;
        let before = progress.world.clone();
        if self.speculating
            && states_only_theorems(&form.value)
            && let Ok(Some(anticipated)) = self.oracle.anticipate(&before, &form.value)
        {
            progress.world = anticipated.clone();
            progress.defined.extend(defined_by(&form.value));
            return jobs.spawn_fifo(move |_| {
                if !outcomes.is_discarded() {
                    let admitted = self.admit(index, form, &before);
                    let is_confirmed = admitted.as_ref().is_ok_and(|it| it.world == anticipated);
                    // In this order, so that whoever sees the outcome knows whether it stands.
                    outcomes.discarded.fetch_or(!is_confirmed, Ordering::Relaxed);
                    outcomes.admissions[index].set(admitted).ok();
                    self.report_early(outcomes, None);
                }
            });
        }
        let admitted = self.admit(index, form, &before).map_err(|diagnostic| {
            let undecided = is_undecided(&diagnostic);
            let diagnostic = self.failed_dependency(form, progress).map_or(diagnostic, Box::new);
            progress.failures.push(Failure {
                form,
                names: defined_by(&form.value),
                allowed: true,
                undecided,
            });
            outcomes.discarded.fetch_or(self.speculating, Ordering::Relaxed);
            diagnostic
        });
        outcomes.admissions[index].get_or_init(|| {
            admitted.inspect(|admitted| {
                progress.world = admitted.world.clone();
                progress.defined.extend(defined_by(&form.value));
            })
        });
    }

    fn start_test<'s>(
        &'s self,
        index: usize,
        form: &'a Term,
        progress: &Progress,
        outcomes: &'s Outcomes,
        jobs: &ScopeFifo<'s>,
    ) {
        let (forms, world, settings) = (self.forms(), progress.world.clone(), progress.test_settings.clone());
        let dependency = self.failed_dependency(form, progress);
        jobs.spawn_fifo(move |_| {
            if !outcomes.is_discarded() {
                let outcome = match self.plan.entries[index] {
                    Entry::Call(_) => forms.call(&world, &settings, form),
                    _ => forms.test(&world, &settings, form),
                };
                outcomes.tests[index]
                    .get_or_init(|| outcome.map_err(|diagnostic| dependency.map_or(diagnostic, Box::new)));
                self.report_early(outcomes, None);
            }
        });
    }

    /// A calculational proof's theorem makes no rule, so only a form that names it can use it.
    fn assume_named_proofs(&self, form: &Term, progress: &mut Progress) {
        let own_names = defined_by(&form.value);
        for name in form.value.walk().filter(|part| part.as_symbol().is_some() && !own_names.contains(part)) {
            if let Some(&index) = progress.proof_names.get(name)
                && !self.unproved_proofs.contains(&index)
                && !progress.assumed_proofs.contains(&index)
                && let Some(statement) = self.proofs.statement_of(index)
                && let theorem = Event::unproved(name, &statement)
                && self.oracle.can_assume(&progress.world, &theorem).unwrap_or(false)
            {
                progress.world = progress.world.assuming([theorem]);
                progress.assumed_proofs.insert(index);
            }
        }
    }

    /// What to say instead of ACL2s's complaint, if the form mentions something that failed.
    fn failed_dependency(&self, form: &Term, progress: &Progress) -> Option<Diagnostic> {
        let own_names = defined_by(&form.value);
        let failed = |name: &Sexp| {
            let proof = progress.proof_names.get(name).filter(|index| self.unproved_proofs.contains(index));
            let form = progress.failures.iter().find(|failure| failure.names.contains(name));
            form.map(|failure| failure.form.span)
                .or(proof.map(|&index| self.plan.proofs[index].proof.name.span))
        };
        let mentioned =
            form.value.walk().filter(|part| part.as_symbol().is_some() && !own_names.contains(part));
        let (name, cause) = mentioned.into_iter().find_map(|name| Some((name, failed(name)?)))?;
        let message = format!("this form was not admitted, because it uses `{name}`");
        let warning = Diagnostic::warning(RELIES_ON_FAILURE, form.span, message);
        Some(warning.related(cause, "which did not go through").help("Mend that first."))
    }
}
