//! One quantified term: how it is read, its shape, and the events that give that a meaning.
//!
//! The shape has numbered bound variables, and a parameter in the place of each largest part that holds
//! no bound variable. So terms that differ only in bound names have one shape, and so have a lemma and its
//! instances. No variable can be captured, since the arguments stand outside the quantifier.

use super::names::{bound_variable, function_for, is_quantifier, parameter, rule_of, witness_of};
use super::parts::{has_free, map_parts};
use crate::sexp::{Sexp, lisp};
use crate::syntax::{Quantification, recognizer};

#[derive(Debug, Clone)]
pub struct Quantified {
    pub(super) is_universal: bool,
    pub(super) variables: Vec<Sexp>,
    /// For each variable, its keywords.
    pub(super) types: Vec<Vec<Sexp>>,
    /// The range, if there is one, and the body.
    pub(super) parts: Vec<Sexp>,
}

impl Quantified {
    pub fn read(term: &Sexp) -> Option<Self> {
        let Quantification { is_universal, variables, range, body } = Quantification::of(term)?;
        let (variables, types) = (variables.into_iter())
            .map(|it| (it.name, it.types.into_iter().filter(|it| !it.is(":all")).collect()))
            .unzip();
        Some(Self {
            is_universal,
            variables,
            types,
            parts: range.into_iter().chain([body]).cloned().collect(),
        })
    }

    pub(super) fn to_term(&self) -> Sexp {
        let mut binder = Vec::new();
        for (index, (variable, types)) in self.variables.iter().zip(&self.types).enumerate() {
            binder.push(variable.clone());
            match self.types.get(index + 1) {
                Some(next) if next == types => {}
                // A type would reach back to it.
                Some(_) if types.is_empty() => binder.push(lisp!(":all")),
                _ => binder.extend_from_slice(types),
            }
        }
        Sexp::call(self.word(), std::iter::once(Sexp::list(binder)).chain(self.parts.iter().cloned()))
    }

    fn word(&self) -> &'static str {
        if self.is_universal { "forall" } else { "exists" }
    }

    /// Its shape, and the arguments for the parameters. Its parts must hold no quantifier.
    pub(super) fn shape(&self) -> (Self, Vec<Sexp>) {
        let mut arguments = Vec::new();
        let parts = self.parts.iter().map(|part| self.abstracted(part, &[], &mut arguments)).collect();
        let variables = (0..self.variables.len()).map(bound_variable).collect();
        (Self { variables, parts, ..self.clone() }, arguments)
    }

    /// `inner` are the variables that forms inside the quantifier bind around `term`.
    fn abstracted(&self, term: &Sexp, inner: &[Sexp], arguments: &mut Vec<Sexp>) -> Sexp {
        match self.variables.iter().position(|variable| variable == term) {
            Some(index) if !inner.contains(term) => bound_variable(index),
            // A macro may take a keyword as an option.
            _ if term.is_keyword() || has_free(term, &[&self.variables, inner].concat()) => {
                map_parts(term, &mut |part, bound| self.abstracted(part, &[inner, bound].concat(), arguments))
            }
            _ => {
                arguments.push(term.clone());
                parameter(arguments.len() - 1)
            }
        }
    }

    /// Of a shape.
    pub(super) fn parameters(&self) -> usize {
        (0..)
            .take_while(|&index| self.parts.iter().any(|part| has_free(part, parameter(index).as_ref())))
            .count()
    }

    /// Of a shape.
    pub(super) fn function(&self) -> Sexp {
        function_for(self.is_universal, &self.to_term())
    }

    /// Of a shape with so many parameters.
    fn definition(&self, parameters: usize) -> Sexp {
        let (function, parameters) = (self.function(), Vec::from_iter((0..parameters).map(parameter)));
        lisp!(
            "(defun-sk ,function (,@parameters) (,word (,@variables) ,body) :skolem-name ,witness :thm-name ,rule)",
            word = Sexp::symbol(self.word()),
            variables = self.variables,
            body = self.boolean_body(),
            witness = witness_of(&function),
            rule = rule_of(&function),
            function,
            parameters,
        )
    }

    /// Each part may rely on the types and the range for its guards.
    fn boolean_body(&self) -> Sexp {
        let (body, range) = self.parts.split_last().expect("a quantified term has a body");
        let mut conditions = Vec::new();
        for (variable, types) in self.variables.iter().zip(&self.types) {
            conditions.extend(
                types.iter().filter_map(recognizer).map(|test| lisp!("(,test ,variable)", test, variable)),
            );
            // ACL2 refuses a variable that is not used.
            if types.is_empty() && !self.parts.iter().any(|part| has_free(part, variable.as_ref())) {
                conditions.push(lisp!("(equal ,variable ,variable)", variable));
            }
        }
        conditions.extend_from_slice(range);
        let outside = if self.is_universal { lisp!("t") } else { Sexp::nil() };
        conditions.iter().rfold(lisp!("(if ,body t nil)", body), |inside, condition| {
            lisp!("(if ,condition ,inside ,outside)", condition, inside, outside)
        })
    }

    /// Defines the function of its shape, which may be redundant. First it proves that the shape, at the
    /// arguments, has the parts that were written. A macro that hides a variable, or binds one, makes that false.
    pub(super) fn event(&self) -> Sexp {
        let ((shape, arguments), own) = (self.shape(), &self.variables);
        let parameters: Vec<_> = (0..arguments.len()).map(parameter).collect();
        let bind = |variables: &[Sexp], values: &[Sexp], body: Sexp| {
            let bindings: Vec<_> = variables
                .iter()
                .zip(values)
                .map(|(it, value)| Sexp::list([it.clone(), value.clone()]))
                .collect();
            match variables {
                [] => body,
                _ => lisp!(
                    "(let (,@bindings) (declare (ignorable ,@variables)) ,body)",
                    bindings,
                    variables,
                    body
                ),
            }
        };
        let shaped = bind(&parameters, &arguments, shape.boolean_body());
        // The arguments must not depend on the bound variables.
        let shaped = bind(&shape.variables, own, bind(own, &vec![Sexp::nil(); own.len()], shaped));
        lisp!(
            r#"(encapsulate () (local (defthm calcert-shape (equal ,written ,shaped) :rule-classes nil
                 :hints (("Goal" :in-theory (theory 'minimal-theory) :do-not-induct t))))
                 ,definition
                 (in-theory (disable ,function ,rule)))"#,
            function = shape.function(),
            rule = rule_of(&shape.function()),
            definition = shape.definition(parameters.len()),
            written = self.boolean_body(),
            shaped,
        )
    }
}

/// If the lifting made this event: the types, range and body of its quantifier, as one term.
pub fn generated_for(event: &Sexp) -> Option<&Sexp> {
    let [_, confirmation, definition, _] = event.arguments_of("encapsulate")? else { return None };
    definition.arguments_of("defun-sk")?.first().filter(|function| is_quantifier(function))?;
    confirmation.items().get(1)?.items().get(2)?.items().get(1)
}
