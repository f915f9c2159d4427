//! A list of variables with their types, as `property` reads it: `(x y :rational n :nat z)`.

use crate::sexp::{Sexp, lisp};

/// The types of ACL2s whose recognizer is not their name with a `p`.
const IRREGULAR_TYPES: [(&str, &str); 7] = [
    (":atom", "atom"),
    (":bool", "booleanp"),
    (":int", "integerp"),
    (":ne-tl", "non-empty-true-listp"),
    (":quote", "rquotep"),
    (":standard-char", "standard-char-p"),
    (":tl", "true-listp"),
];

#[derive(Debug, Clone)]
pub struct Variable {
    pub name: Sexp,
    /// Keywords. It is of each of these types.
    pub types: Vec<Sexp>,
}

impl Variable {
    /// Each of its types but `:all`, with the term that says so.
    pub fn hypotheses(&self) -> impl Iterator<Item = (&Sexp, Sexp)> {
        let call = |test| lisp!("(,test ,name)", test, name = self.name);
        self.types.iter().filter_map(move |keyword| Some((keyword, call(recognizer(keyword)?))))
    }
}

/// The predicate of a type. `:all` needs none.
pub fn recognizer(keyword: &Sexp) -> Option<Sexp> {
    let name = &keyword.as_symbol().filter(|_| !keyword.is(":all"))?.name;
    Some(match IRREGULAR_TYPES.iter().find(|(known, _)| keyword.is(known)) {
        Some((_, predicate)) => Sexp::symbol(predicate),
        None => Sexp::symbol(&format!("{name}p")),
    })
}

/// An error is the part at fault, and what is wrong with it.
pub fn typed_variables(list: &Sexp) -> Result<Vec<Variable>, (&Sexp, &'static str)> {
    let items = list.as_list().ok_or((list, "is not a list of variables"))?;
    if items.len() > 1000 {
        return Err((list, "has too many variables"));
    }
    let mut variables: Vec<Variable> = Vec::new();
    let mut group = 0;
    for item in items {
        if item.is_keyword() {
            if variables.is_empty() {
                return Err((item, "has no variable before it"));
            }
            variables[group..].iter_mut().for_each(|variable| variable.types.push(item.clone()));
        } else if !is_variable(item) {
            return Err((item, "is neither a variable nor a type"));
        } else if variables.iter().any(|earlier| earlier.name == *item) {
            return Err((item, "is listed twice"));
        } else {
            if variables.last().is_some_and(|last| !last.types.is_empty()) {
                group = variables.len();
            }
            variables.push(Variable { name: item.clone(), types: Vec::new() });
        }
    }
    Ok(variables)
}

pub fn is_variable(term: &Sexp) -> bool {
    let is_constant =
        |name: &str| name == "T" || name.len() > 1 && name.starts_with('*') && name.ends_with('*');
    term.as_symbol().is_some_and(|symbol| !symbol.is_keyword() && !is_constant(&symbol.name))
}
