//! Theorems, definitions and assumptions, as ACL2's world holds them.

use std::collections::{BTreeMap, BTreeSet};

use super::Failure;
use super::outline::Stated;
use super::replay::{Replay, undecided};
use crate::report::codes::trust as code;
use crate::report::{Definition, DefinitionKind, Diagnostic};
use crate::sexp::{Sexp, lisp};

#[derive(Debug, Clone)]
pub struct Formula {
    pub name: Sexp,
    /// Macros and constants expanded, and variables numbered: what formulas are compared by.
    pub meaning: Sexp,
    pub readable: Sexp,
    /// As a manifest of format 1 has it, with ground calls of ACL2's primitives computed.
    pub computed: Sexp,
    /// The functions in it that ACL2s does not come with.
    functions: Vec<Sexp>,
    /// The number of the event that introduced it.
    pub position: usize,
}

#[derive(Debug, Clone)]
pub struct Assumed {
    pub formula: Formula,
    /// It says that an assumed definition terminates.
    pub is_termination: bool,
}

#[derive(Debug, Clone)]
pub struct Theorem {
    pub stated: Stated,
    pub formula: Formula,
    /// Its proof was skipped.
    pub assumed: bool,
}

#[derive(Debug, Clone)]
pub struct Function {
    pub formula: Formula,
    kind: DefinitionKind,
    from_system_book: bool,
}

#[derive(Debug, Clone)]
pub struct Claims {
    pub theorems: Vec<Theorem>,
    /// All that the theorems and assumptions reach, by name.
    pub functions: BTreeMap<Sexp, Function>,
    pub assumptions: Vec<Assumed>,
    pub trust_tags: Vec<String>,
    pub acl2_version: String,
}

impl Formula {
    pub fn pretty(&self) -> String {
        self.readable.pretty(0)
    }

    fn decode(value: &Sexp) -> Option<Self> {
        let [name, meaning, readable, computed, functions, Sexp::Number(position)] = value.items() else {
            return None;
        };
        let [name, meaning, readable, computed] = [name, meaning, readable, computed].map(Sexp::clone);
        Some(Self {
            name,
            meaning,
            readable,
            computed,
            functions: functions.items().to_vec(),
            position: position.parse().ok()?,
        })
    }
}

impl Claims {
    pub(super) fn read(replay: &mut Replay, stated: &[Stated]) -> Result<Self, Failure> {
        for theorem in stated {
            let Some(statement) = &theorem.calculated else { continue };
            if !replay
                .ask(&lisp!("(:states ,name ,statement)", name = theorem.book_name, statement))?
                .value
                .is("t")
            {
                let message = format!("after the replay, `{}` is not this theorem", theorem.book_name);
                return Err(Diagnostic::error(code::SOURCE_MISMATCH, theorem.span, message).into());
            }
        }
        let names: Vec<_> = stated.iter().map(|theorem| theorem.book_name.clone()).collect();
        let reply = replay.ask(&lisp!("(:claims (,@names))", names))?.value;
        Self::decode(&reply, stated, replay.session.version())
            .ok_or_else(|| undecided("ACL2s described the book in a form that cannot be read".into()).into())
    }

    fn decode(reply: &Sexp, stated: &[Stated], version: &str) -> Option<Self> {
        let [theorems, functions, assumptions, tags] = reply.items() else { return None };
        let theorems = theorems.items().iter().zip(stated).filter(|(theorem, _)| !theorem.is_nil());
        let theorems = theorems.map(|(theorem, stated)| {
            let [formula, assumed] = theorem.items() else { return None };
            Some(Theorem {
                stated: stated.clone(),
                formula: Formula::decode(formula)?,
                assumed: !assumed.is_nil(),
            })
        });
        let functions = functions.items().iter().map(|function| {
            let [formula, constrained, system] = function.items() else { return None };
            let formula = Formula::decode(formula)?;
            let kind =
                if constrained.is_nil() { DefinitionKind::Defined } else { DefinitionKind::Constrained };
            Some((formula.name.clone(), Function { formula, kind, from_system_book: !system.is_nil() }))
        });
        let assumptions = assumptions.items().iter().map(|assumed| {
            let [formula, is_termination] = assumed.items() else { return None };
            Some(Assumed { formula: Formula::decode(formula)?, is_termination: !is_termination.is_nil() })
        });
        Some(Self {
            theorems: theorems.collect::<Option<_>>()?,
            functions: functions.collect::<Option<_>>()?,
            assumptions: assumptions.collect::<Option<_>>()?,
            trust_tags: tags
                .items()
                .iter()
                .map(Sexp::to_string)
                .collect::<BTreeSet<_>>()
                .into_iter()
                .collect(),
            acl2_version: version.to_owned(),
        })
    }

    /// Whether both are of the same formulas.
    pub(super) fn agree_with(&self, other: &Self) -> bool {
        self.meanings().eq(other.meanings())
    }

    fn meanings(&self) -> impl Iterator<Item = (&Sexp, &Sexp)> {
        let theorems = self.theorems.iter().map(|theorem| &theorem.formula);
        let functions = self.functions.values().map(|function| &function.formula);
        theorems.chain(functions).chain(self.assumed()).map(|formula| (&formula.name, &formula.meaning))
    }

    /// The theorems that have a calculational proof.
    pub fn proofs(&self) -> impl Iterator<Item = &Theorem> {
        self.theorems.iter().filter(|theorem| theorem.stated.calculated.is_some())
    }

    pub fn assumed(&self) -> impl Iterator<Item = &Formula> {
        self.assumptions.iter().map(|assumed| &assumed.formula)
    }

    /// The functions that `formulas` mention, those that these mention, and so on, oldest first.
    pub fn reached<'a>(&'a self, formulas: impl IntoIterator<Item = &'a Formula>) -> Vec<&'a Function> {
        let mut pending: Vec<_> = formulas.into_iter().flat_map(|formula| &formula.functions).collect();
        let mut found = BTreeMap::new();
        while let Some(name) = pending.pop() {
            let Some(function) = self.functions.get(name) else { continue };
            if found.insert((function.formula.position, name), function).is_none() {
                pending.extend(&function.formula.functions);
            }
        }
        found.into_values().collect()
    }

    /// The book's own functions that its proofs and these assumptions are about.
    pub fn definitions<'a>(
        &'a self,
        assumed: impl IntoIterator<Item = &'a Formula>,
        print: impl Fn(&Formula) -> String,
    ) -> Vec<Definition> {
        let reached = self.reached(self.proofs().map(|theorem| &theorem.formula).chain(assumed));
        let own = reached.into_iter().filter(|function| !function.from_system_book);
        own.map(|Function { formula, kind, .. }| Definition {
            name: formula.name.to_string(),
            kind: *kind,
            statement: print(formula),
        })
        .collect()
    }
}
