//! Goes through a file once: the forms in order, and then all the proofs side by side.
//!
//! A speculating pass does not wait for a theorem to be proved before it goes on. If one then fails,
//! or leads to another world than was anticipated, the pass is thrown away and done again in order,
//! mostly from answers that are already known. So each result that is kept was found in a world
//! that ACL2s admitted.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::ScopeFifo;
use rayon::prelude::*;

use super::forms::{Forms, Outcome, assumptions_of};
use super::names::{defined_by, is_random_test, states_only_theorems};
use super::plan::{Entry, Plan};
use super::proofs::{ProofResult, Setting};
use crate::book::{Event, theory};
use crate::elaborate::{Options, is_undecided};
use crate::oracle::{Admitted, Oracle, World};
use crate::policy;
use crate::report::codes::check::RELIES_ON_FAILURE;
use crate::report::{Assumption, Diagnostic, ProofVerdict};
use crate::sexp::Sexp;
use crate::source::Source;
use crate::syntax::Term;

pub struct Pass<'a> {
    pub oracle: &'a Oracle<'a>,
    pub source: &'a Source,
    pub plan: &'a Plan<'a>,
    pub options: Options,
    pub sketching: bool,
    pub speculating: bool,
    /// The proofs that are known not to hold, so that no form may use them.
    pub withheld: BTreeSet<usize>,
}

pub struct Results {
    pub proofs: Vec<ProofResult>,
    /// About the forms.
    pub diagnostics: Vec<Diagnostic>,
    pub assumptions: Vec<Assumption>,
    /// The entries of the plan that were admitted only with random testing on.
    pub tested: BTreeSet<usize>,
    /// Where the last proof was checked.
    pub last_world: Option<World>,
}

/// A form that is not in the world.
pub struct Failure<'a> {
    pub form: &'a Term,
    pub names: Vec<Sexp>,
    /// Whether it may go to the prover at all.
    pub allowed: bool,
    pub undecided: bool,
}

/// What the forms so far have led to.
pub struct Progress<'a> {
    pub world: World,
    pub events: usize,
    pub defined: Vec<Sexp>,
    pub failures: Vec<Failure<'a>>,
    /// For each proof, where it stands.
    pub settings: Vec<Setting>,
    /// The proofs whose theorems are in the world, because a form mentions them.
    pub lent: BTreeSet<usize>,
    test_settings: Vec<Sexp>,
    proof_names: BTreeMap<&'a Sexp, usize>,
}

/// What the jobs of a pass leave behind.
struct Outcomes {
    /// For each entry of the plan: how its event and its test went.
    admissions: Vec<OnceLock<Outcome<Admitted>>>,
    tests: Vec<OnceLock<Outcome<()>>>,
    discarded: AtomicBool,
}

impl Results {
    pub fn undecided(plan: &Plan, diagnostics: Vec<Diagnostic>) -> Self {
        let proofs = plan.proofs.iter().map(|_| ProofResult::unchecked(ProofVerdict::Undecided)).collect();
        Self { proofs, diagnostics, assumptions: Vec::new(), tested: BTreeSet::new(), last_world: None }
    }
}

impl Outcomes {
    fn is_discarded(&self) -> bool {
        self.discarded.load(Ordering::Relaxed)
    }
}

/// The world in which every file starts.
pub fn header(oracle: &Oracle) -> World {
    oracle.empty_world().assuming(theory::forms(policy::HEADER)).assuming(theory::fixed())
}

impl<'a> Pass<'a> {
    pub fn run_until_settled(&mut self) -> Results {
        loop {
            match self.run() {
                _ if self.oracle.is_unavailable() => return Results::undecided(self.plan, Vec::new()),
                None => self.speculating = false,
                Some((results, lent)) => {
                    let unproved =
                        lent.into_iter().filter(|&it| results.proofs[it].verdict != ProofVerdict::Proved);
                    let before = self.withheld.len();
                    self.withheld.extend(unproved);
                    if self.withheld.len() == before {
                        return results;
                    }
                }
            }
        }
    }

    /// `None` if a speculation was wrong, or there is no prover. Also gives the proofs that forms have used.
    fn run(&self) -> Option<(Results, BTreeSet<usize>)> {
        let outcomes = Outcomes {
            admissions: self.plan.entries.iter().map(|_| OnceLock::new()).collect(),
            tests: self.plan.entries.iter().map(|_| OnceLock::new()).collect(),
            discarded: AtomicBool::new(false),
        };
        let (proofs, progress, mut citable) = rayon::scope_fifo(|jobs| {
            let progress = self.run_forms(&outcomes, jobs);
            let citable = self.citable(&progress);
            let check = |index| self.goes_on(&outcomes).then(|| self.check_proof(index, &progress, &citable));
            let proofs: Option<Vec<_>> =
                (0..progress.settings.len()).into_par_iter().with_max_len(1).map(check).collect();
            (proofs, progress, citable)
        });
        let mut proofs = proofs.filter(|_| self.goes_on(&outcomes))?;
        self.settle_dependents(&mut proofs, &progress, &mut citable);

        let admissions: Vec<_> = outcomes.admissions.iter().map(|it| it.get()?.as_ref().ok()).collect();
        let mut diagnostics = Vec::from_iter(self.reliance_on_local(&admissions, &proofs));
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
                }
                _ => {}
            }
        }
        let is_tested = |admitted: &Admitted| *policy::without_testing(&admitted.form) != admitted.form;
        let tested =
            (0..admissions.len()).filter(|&index| admissions[index].is_some_and(is_tested)).collect();
        let last_world = progress.settings.last().map(|setting| setting.with_theories(&setting.world));
        Some((Results { proofs, diagnostics, assumptions, tested, last_world }, progress.lent))
    }

    fn run_forms<'s>(&'s self, outcomes: &'s Outcomes, jobs: &ScopeFifo<'s>) -> Progress<'a> {
        let world = header(self.oracle);
        let (events, defined, failures, settings, lent, test_settings, proof_names) = Default::default();
        let mut progress =
            Progress { world, events, defined, failures, settings, lent, test_settings, proof_names };
        for (index, entry) in self.plan.entries.iter().enumerate().take_while(|_| self.goes_on(outcomes)) {
            match entry {
                Entry::Event(form) => self.run_event(index, form, &mut progress, outcomes, jobs),
                Entry::Test(form) | Entry::Call(form) => {
                    self.lend_proofs(form, &mut progress);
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
        }
        progress
    }

    fn goes_on(&self, outcomes: &Outcomes) -> bool {
        !outcomes.is_discarded() && !self.oracle.is_unavailable()
    }

    fn forms(&self) -> Forms<'a> {
        Forms { oracle: self.oracle, options: self.options }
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
        self.lend_proofs(form, progress);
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
                    let admitted =
                        outcomes.admissions[index].get_or_init(|| self.admit(index, form, &before));
                    let is_confirmed = admitted.as_ref().is_ok_and(|it| it.world == anticipated);
                    outcomes.discarded.fetch_or(!is_confirmed, Ordering::Relaxed);
                }
            });
        }
        let admitted = self.admit(index, form, &before).map_err(|diagnostic| {
            let undecided = is_undecided(&diagnostic);
            let diagnostic = self.blame(form, progress).map_or(diagnostic, Box::new);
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
        let blamed = self.blame(form, progress);
        jobs.spawn_fifo(move |_| {
            if !outcomes.is_discarded() {
                let outcome = match self.plan.entries[index] {
                    Entry::Call(_) => forms.call(&world, &settings, form),
                    _ => forms.test(&world, &settings, form),
                };
                outcomes.tests[index]
                    .get_or_init(|| outcome.map_err(|diagnostic| blamed.map_or(diagnostic, Box::new)));
            }
        });
    }

    /// A calculational proof's theorem makes no rule, so only a form that names it can use it.
    fn lend_proofs(&self, form: &Term, progress: &mut Progress) {
        let own_names = defined_by(&form.value);
        for name in form.value.walk().filter(|part| part.as_symbol().is_some() && !own_names.contains(part)) {
            if let Some(&index) = progress.proof_names.get(name)
                && !self.withheld.contains(&index)
                && !progress.lent.contains(&index)
                && let Some(statement) = self.statement_of(index)
                && let theorem = Event::unproved(name, &statement)
                && self.oracle.can_assume(&progress.world, &theorem).unwrap_or(false)
            {
                progress.world = progress.world.assuming([theorem]);
                progress.lent.insert(index);
            }
        }
    }

    /// What to say instead of ACL2s's complaint, if the form mentions something that failed.
    fn blame(&self, form: &Term, progress: &Progress) -> Option<Diagnostic> {
        let own_names = defined_by(&form.value);
        let failed = |name: &Sexp| {
            let proof = progress.proof_names.get(name).filter(|index| self.withheld.contains(index));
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
