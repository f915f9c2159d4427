//! Admits one of the file's own forms, or runs one of its tests, and says why if that fails.

use super::names::{is_random_test, with_one_strict_claim, with_strict_claims};
use super::reason::Reason;
use super::slips::advice_on;
use crate::elaborate::{MOST_STEPS, Options, limit_reached, no_answer};
use crate::load::BookForm;
use crate::oracle::{Admission, Admitted, Attempt, Oracle, Trouble, World};
use crate::policy;
use crate::quantifier;
use crate::report::codes::check::{FORM_REFUSED, ILL_FORMED_TERM, TEST_FAILED, UNPROVED_CLAIM};
use crate::report::codes::trust::UNLISTED_TRUST;
use crate::report::{Assumption, Diagnostic};
use crate::sexp::{Sexp, lisp};
use crate::source::Span;
use crate::syntax::Term;
use crate::term;

/// A form may run whole inductions, so it gets this many times the steps of one obligation.
const FORM_ALLOWANCE: usize = 20;

pub type Outcome<T> = Result<T, Box<Diagnostic>>;

#[derive(Clone, Copy)]
pub struct Forms<'a> {
    pub oracle: &'a Oracle<'a>,
    pub options: Options,
}

impl Forms<'_> {
    pub fn admit(&self, world: &World, form: &Term) -> Outcome<Admitted> {
        self.try_admit(world, form).unwrap_or_else(|trouble| Err(no_answer(form.span, &trouble).into()))
    }

    /// Why a book of the user's own, included at `span`, is refused: the first of its forms that is.
    pub fn fault_in_book(&self, world: &World, forms: &[BookForm], span: Span) -> Option<Box<Diagnostic>> {
        let admit = |world: World, form: &BookForm| {
            let admitted = self.admit(&world, &Term { value: form.form.value.clone(), span });
            let placed = |it: Box<Diagnostic>| {
                Diagnostic { message: format!("{}: {}", form.place, it.message), ..*it }.into()
            };
            admitted.map(|it| it.world).map_err(placed)
        };
        forms.iter().try_fold(world.clone(), admit).err()
    }

    pub fn test(&self, world: &World, settings: &[Sexp], form: &Term) -> Outcome<()> {
        self.try_test(world, settings, form)
            .unwrap_or_else(|trouble| Err(no_answer(form.span, &trouble).into()))
    }

    /// Whatever the call expands to, it is evaluated as a term and can change nothing.
    pub fn call(&self, world: &World, settings: &[Sexp], call: &Term) -> Outcome<()> {
        let meaning =
            self.oracle.meanings(world, call.value.as_ref()).map_err(|it| no_answer(call.span, &it))?;
        if let Err(complaint) = &meaning[0] {
            let diagnostic =
                Diagnostic::error(FORM_REFUSED, call.span, "this is neither an event nor a term")
                    .help("Check its name and its arguments.");
            return Err(diagnostic.note(Reason::tidy(complaint)).into());
        }
        if let Some(variable) = meaning.iter().flatten().flat_map(|it| term::variables(&it.translated)).next()
        {
            let message = format!("this term has the variable `{variable}`, and stands outside any proof");
            let help = "A conjecture needs a heading such as `Conjecture name:` before it, and a proof after it. \
                        To leave the proof to ACL2s, make it a `property`.";
            return Err(Diagnostic::error(FORM_REFUSED, call.span, message).help(help).into());
        }
        let value = lisp!("(value-triple (prog2$ ,call nil))", call = call.value);
        self.test(world, settings, &Term { value, span: call.span })
    }

    fn most_steps(&self) -> usize {
        self.options.step_limit.saturating_mul(FORM_ALLOWANCE).min(MOST_STEPS)
    }

    /// A false property can keep the prover busy for as long as it is allowed. So a long attempt
    /// is interrupted once, to look for a counterexample. The testing may also lead to a proof.
    fn submit(&self, world: &World, form: &Sexp) -> Result<Admission, Trouble> {
        let plain = self.oracle.admit(world, form, self.options.step_limit)?;
        let Admission::Refused(attempt) = &plain else { return Ok(plain) };
        let tested = self.oracle.test(world, &[], form, self.options.step_limit, true).ok();
        if tested.as_ref().is_some_and(|it| !Reason::read(it.log()).counterexamples.is_empty()) {
            return Ok(plain);
        }
        let with_testing = || self.oracle.admit(world, &policy::with_testing(form), self.most_steps());
        if tested.as_ref().is_some_and(Attempt::is_proved)
            && let admitted @ Admission::Admitted(_) = with_testing()?
        {
            return Ok(admitted);
        }
        if attempt.is_exhausted() {
            return self.oracle.admit(world, form, self.most_steps());
        }
        let longer = tested.is_some_and(|it| it.is_exhausted()).then(with_testing).transpose()?;
        Ok(longer.filter(|it| matches!(it, Admission::Admitted(_))).unwrap_or(plain))
    }

    fn try_admit(&self, world: &World, form: &Term) -> Result<Outcome<Admitted>, Trouble> {
        let at_form = |value| Term { value, span: form.span };
        let mut submitted = at_form(with_strict_claims(&form.value));
        let mut admission = self.submit(world, &submitted.value)?;
        // A claim about types that is only unproved is let pass, as in ACL2s.
        if submitted.value != form.value && matches!(&admission, Admission::Refused(it) if !it.is_exhausted())
        {
            let is_false = |variant: &Term| self.refutation(world, &[], variant).is_some();
            submitted =
                with_one_strict_claim(&form.value).map(at_form).find(is_false).unwrap_or(form.clone());
            admission = self.submit(world, &submitted.value)?;
        }
        if let (Admission::Refused(_), Some(body)) = (&admission, quantifier::generated_for(&form.value)) {
            let complaint = self.oracle.meanings(world, body.as_ref())?.remove(0).err();
            return Ok(Err(unusable_quantifier(complaint, form.span).into()));
        }
        Ok(match admission {
            Admission::Admitted(admitted) => Ok(admitted),
            Admission::Distrusted(reason) => Err(Diagnostic::error(UNLISTED_TRUST, form.span, reason)
                .help("Prove it, or state what you assume with `skip-proofs` around a named property.")
                .into()),
            Admission::Refused(attempt) => {
                let refused = Diagnostic::error(
                    FORM_REFUSED,
                    form.span,
                    format!("ACL2s refuses {}", title(&form.value)),
                );
                Err(self.explain(refused, world, &[], &submitted, &attempt).into())
            }
        })
    }

    fn try_test(&self, world: &World, settings: &[Sexp], form: &Term) -> Result<Outcome<()>, Trouble> {
        let run = |steps| self.oracle.test(world, settings, &form.value, steps, is_random_test(&form.value));
        let mut attempt = run(self.options.step_limit)?;
        if attempt.is_exhausted() && self.refutation(world, settings, form).is_none() {
            attempt = run(self.most_steps())?;
        }
        if attempt.is_proved() {
            return Ok(Ok(()));
        }
        let what = if form.value.arguments_of("value-triple").is_some() {
            "this call".into()
        } else {
            title(&form.value)
        };
        let failed = Diagnostic::error(TEST_FAILED, form.span, format!("{what} fails"));
        Ok(Err(self.explain(failed, world, settings, form, &attempt).into()))
    }

    /// Runs the form again with ACL2s's random testing on.
    fn refutation(&self, world: &World, settings: &[Sexp], form: &Term) -> Option<Reason> {
        let tested = self.oracle.test(world, settings, &form.value, self.options.step_limit, true).ok()?;
        Some(Reason::read(tested.log())).filter(|reason| !reason.counterexamples.is_empty())
    }

    fn explain(
        &self,
        failed: Diagnostic,
        world: &World,
        settings: &[Sexp],
        form: &Term,
        attempt: &Attempt,
    ) -> Diagnostic {
        let diagnostic = match self.refutation(world, settings, form) {
            Some(refuted) => Reason::read(attempt.log()).with_values_of(refuted).onto(failed),
            None if attempt.is_exhausted() => limit_reached(form.span, &title(&form.value)),
            None => Reason::read(attempt.log()).about(&form.value).onto(failed),
        };
        let diagnostic =
            Diagnostic { help: advice_on(&form.value, attempt.log()).or(diagnostic.help), ..diagnostic };
        if self.options.log { diagnostic.note(attempt.log().trim()) } else { diagnostic }
    }
}

/// `complaint` is what ACL2s has against its body as a term.
fn unusable_quantifier(complaint: Option<String>, span: Span) -> Diagnostic {
    let error = |message| Diagnostic::error(ILL_FORMED_TERM, span, message);
    match complaint {
        Some(complaint) => error("ACL2s cannot read this quantified term")
            .note(Reason::tidy(&complaint))
            .help("Mend what the note says. Check the types of its variables too."),
        None => error("a macro hides how this quantified term uses its variables")
            .help("Write out what the macro stands for, or make a function of it."),
    }
}

/// What the form at `span` has assumed.
pub fn assumptions_of(admitted: &Admitted, span: Span) -> impl Iterator<Item = Assumption> {
    admitted.assumptions.iter().map(move |(name, formula)| Assumption {
        name: name.to_string(),
        span: Some(span),
        statement: formula.pretty(0),
    })
}

/// A warning, if the form at `span` was admitted only without a proof of a claim about types.
pub fn unproved_claim(admitted: &Admitted, span: Span) -> Option<Diagnostic> {
    let form = policy::without_testing(&admitted.form);
    (with_strict_claims(form) != *form).then(|| {
        Diagnostic::warning(
            UNPROVED_CLAIM,
            span,
            "ACL2s cannot prove this claim about types, so it adds nothing",
        )
        .note("Testing found no counterexample.")
        .help("Give it `:hints`, prove a lemma first, or remove it.")
    })
}

/// Such as ``the definec `f` `` or `this check=`.
fn title(form: &Sexp) -> String {
    match form.items() {
        [head, _, first, ..] if head.is("encapsulate") && first.arguments_of("logic").is_some() => {
            "a form in this book".into()
        }
        [head, Sexp::Symbol(name), ..] if !name.is_keyword() && !head.is("check=") => {
            format!("the {head} `{name}`")
        }
        [head, ..] => format!("this {head}"),
        [] => "this form".into(),
    }
}
