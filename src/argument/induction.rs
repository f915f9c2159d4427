//! Induction on a variable or a measure, in the fixed forms that a book has for it.
//!
//! A local predicate says that the theorem holds wherever the measure is an ordinal below a bound.
//! A part that cites `IH` assumes it, with the measure as the bound. Where it is false, its witness
//! is a smaller counterexample, so an induction that descends to the witness removes the assumption.

use super::names::Names;
use crate::sexp::{Sexp, lisp};
use crate::syntax::Proof;

pub struct Induction {
    pub measure: Sexp,
    types: Vec<Sexp>,
    /// The statement without its types, and with them.
    written: Sexp,
    theorem: Sexp,
    names: Names,
}

/// What an instance must meet before `IH` gives it.
pub struct Conditions {
    pub types: Vec<Sexp>,
    /// That the measure is an ordinal, here and at the instance.
    pub ordinals: [Sexp; 2],
    pub smaller: Sexp,
}

impl Conditions {
    pub fn all(&self) -> Sexp {
        let Self { types, ordinals, smaller } = self;
        lisp!("(and ,@types ,@ordinals ,smaller)", types, ordinals, smaller)
    }
}

/// In these methods, `bindings` are pairs `(variable term)`, and `variables` are those of the theorem.
impl Induction {
    /// `None` unless it is a short proof by induction.
    pub fn of(proof: &Proof, names: &Names) -> Option<Self> {
        let (signature, on) = (proof.signature()?, &proof.induction.as_ref()?.value);
        Some(Self {
            measure: if signature.has_measure { on.clone() } else { lisp!("(acl2-count ,on)", on) },
            types: signature.types.iter().map(|it| it.value.clone()).collect(),
            written: signature.written.as_ref()?.value.clone(),
            theorem: proof.theorem()?.value.clone(),
            names: names.clone(),
        })
    }

    /// That the theorem holds at every smaller instance.
    pub fn hypothesis(&self) -> Sexp {
        lisp!("(,below ,measure)", below = self.names.event("below"), measure = self.measure)
    }

    /// What a step gets from `IH`.
    pub fn instance(&self, bindings: &[Sexp]) -> Sexp {
        at(bindings, &self.written)
    }

    pub fn conditions(&self, bindings: &[Sexp]) -> Conditions {
        let (here, there) = (&self.measure, &at(bindings, &self.measure));
        let changes =
            |typed: &&Sexp| bindings.iter().any(|pair| pair.items().first() == typed.items().get(1));
        let types = self.types.iter().map(|it| if changes(&it) { at(bindings, it) } else { it.clone() });
        Conditions {
            types: types.collect(),
            ordinals: [here, there].map(|measure| lisp!("(o-p ,measure)", measure)),
            smaller: lisp!("(o< ,there ,here)", there, here),
        }
    }

    /// The statement and the instructions of the event that takes the hypothesis to one instance.
    pub fn specialization(&self, bindings: &[Sexp]) -> (Sexp, Vec<Sexp>) {
        let statement = lisp!(
            "(implies (and ,hypothesis ,conditions) ,instance)",
            hypothesis = self.hypothesis(),
            conditions = self.conditions(bindings).all(),
            instance = self.instance(bindings)
        );
        let prove = lisp!(
            r#"(:prove :hints (("Goal" :use ((:instance ,rule (calcert/bound ,measure) ,@bindings)) :do-not-induct t)))"#,
            rule = self.names.event("below necc"),
            measure = self.measure,
            bindings
        );
        (statement, vec![lisp!("(:in-theory (theory 'minimal-theory))"), prove])
    }

    /// The predicate, and the function that descends to its witness.
    pub fn definitions(&self, variables: &[Sexp]) -> [Sexp; 2] {
        let Self { measure, theorem, .. } = self;
        let [below, witness, descend] =
            ["below", "below witness", "descend"].map(|role| self.names.event(role));
        let predicate = lisp!(
            "(defun-sk ,below (calcert/bound)
               (declare (xargs :verify-guards nil :normalize nil))
               (forall (,@variables)
                 (implies (and (o-p calcert/bound) (o-p ,measure) (o< ,measure calcert/bound)) ,theorem)))",
            below,
            variables,
            measure,
            theorem
        );
        let (witness, again) = (lisp!("(,witness ,measure)", witness, measure), self.scheme(variables));
        let descent = match variables {
            [only] => lisp!("(let ((,only ,witness)) ,again)", only, witness, again),
            _ => lisp!("(mv-let (,@variables) ,witness ,again)", variables, witness, again),
        };
        let function = lisp!(
            r#"(defun ,descend (,@variables)
                 (declare (xargs :measure (if (o-p ,measure) ,measure 0) :well-founded-relation o<
                                 :termination-method :measure :ruler-extenders :basic
                                 :verify-guards nil :normalize nil
                                 :hints (("Goal" :do-not-induct t
                                          :in-theory (union-theories (theory 'minimal-theory)
                                                                     '(,below (:executable-counterpart o-p)))))))
                 (if ,hypothesis (list ,@variables) ,descent))"#,
            descend,
            variables,
            measure,
            below,
            hypothesis = self.hypothesis(),
            descent
        );
        [predicate, function]
    }

    /// The instructions of the theorem, given that it follows from the hypothesis.
    pub fn conclusion(&self, variables: &[Sexp]) -> Vec<Sexp> {
        let theory = lisp!(
            "(:in-theory (union-theories (theory 'minimal-theory) '((:induction ,descend) (:definition ,below))))",
            descend = self.names.event("descend"),
            below = self.names.event("below")
        );
        let induct = lisp!(
            r#"(:then (:induct ,scheme) (:prove :hints (("Goal" :use (,step) :do-not-induct t))))"#,
            scheme = self.scheme(variables),
            step = self.names.given_smaller().theorem
        );
        vec![theory, induct]
    }

    /// Whether the definitions introduce this name.
    pub fn defines(&self, name: &Sexp) -> bool {
        let is = |role| self.names.event(role).as_symbol().is_some_and(|own| name.is(&own.name));
        name.as_symbol().is_some_and(|it| it.name.starts_with("CALCERT/"))
            && ["below", "below witness", "below necc", "descend"].into_iter().any(is)
    }

    fn scheme(&self, variables: &[Sexp]) -> Sexp {
        lisp!("(,descend ,@variables)", descend = self.names.event("descend"), variables)
    }
}

/// ACL2 does the substitution, so it needs no knowledge of macros, and captures nothing.
fn at(bindings: &[Sexp], term: &Sexp) -> Sexp {
    let variables: Vec<_> = bindings.iter().filter_map(|pair| pair.items().first().cloned()).collect();
    match bindings {
        [] => term.clone(),
        _ => lisp!("(let (,@bindings) (declare (ignorable ,@variables)) ,term)", bindings, variables, term),
    }
}
