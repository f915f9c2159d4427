//! A short proof's induction without its parts: its measure, its definitions and its theorem.

use crate::argument::Induction;
use crate::book::{Compiled, Event};
use crate::elaborate::findings::Findings;
use crate::elaborate::formula::Formula;
use crate::elaborate::scope::Scope;
use crate::elaborate::structure::part::Part;
use crate::elaborate::vocabulary::Vocabulary;
use crate::oracle::{Trouble, World};
use crate::report::Diagnostic;
use crate::report::codes::check::BAD_INDUCTION;
use crate::sexp::{Sexp, lisp};
use crate::syntax::Proof;
use crate::term;

pub struct Inductive<'a> {
    pub induction: Induction,
    /// The statement, with its types and without them.
    pub theorem: &'a Formula,
    pub written: &'a Formula,
    /// The variable or the measure, as the author has it.
    pub on: &'a Formula,
    pub has_measure: bool,
    pub variables: Vec<Sexp>,
    /// It has the predicate that the hypothesis of the induction calls.
    pub world: World,
}

impl<'a> Inductive<'a> {
    /// `None` if the variable or the measure will not do, which has been reported.
    pub fn new(
        scope: &Scope,
        vocabulary: &'a Vocabulary,
        proof: &Proof,
        induction: Induction,
        findings: &mut Findings,
    ) -> Option<Self> {
        let (signature, place) = (proof.signature()?, proof.induction.as_ref()?);
        let (theorem, on) = (vocabulary.formula(proof.theorem()?)?, vocabulary.formula(place)?);
        let (variables, measured) = (term::variables(&theorem.translated), term::variables(&on.translated));
        let message = match measured.iter().find(|it| !variables.contains(it)) {
            Some(stray) => format!("the statement has no variable `{stray}`"),
            None if measured.is_empty() => "this measure is a constant, so nothing is smaller".into(),
            None => {
                let [predicate, _] = induction.definitions(&variables);
                let (written, has_measure) =
                    (vocabulary.formula(signature.written.as_ref()?)?, signature.has_measure);
                let world = scope.world.assuming([predicate]);
                return Some(Self { induction, theorem, written, on, has_measure, variables, world });
            }
        };
        let help = "Name a variable of the statement, or a measure of its variables.";
        findings.add(Diagnostic::error(BAD_INDUCTION, place.span, message).help(help));
        None
    }

    /// The definitions and the theorem, which hold if the whole part does, given the smaller instances.
    pub fn conclude(&self, scope: &Scope, part: &Part, statement: &Sexp) -> Result<Compiled, Trouble> {
        let [predicate, descent] = self.induction.definitions(&self.variables);
        let theorem = part.theorem(statement, self.induction.conclusion(&self.variables));
        let sequent = part.sequent(Some(self.induction.hypothesis()));
        let step = sequent.iter().map(|it| Event::unproved(&part.names.given_smaller().theorem, it));
        let rest = lisp!("(progn ,descent ,theorem)", descent, theorem = theorem.to_lisp());
        for (world, assumed, event) in
            [(&scope.world, &[][..], &predicate), (&self.world, &Vec::from_iter(step), &rest)]
        {
            let attempt =
                scope.oracle.prove(world, assumed, event, scope.options.step_limit, scope.options.log)?;
            if !attempt.is_proved() {
                let log = if scope.options.log { attempt.log() } else { "" };
                return Err(Trouble::NoAnswer(format!("ACL2s could not set up this induction\n{log}")));
            }
        }
        Ok(Compiled { definitions: vec![predicate, descent], obligations: Vec::new(), theorem })
    }
}
