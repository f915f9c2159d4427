//! Tells the forms that only define something from those that may state a theorem.

use crate::sexp::Sexp;

const DEFINITIONS: [&str; 10] = [
    "definec",
    "definecd",
    "defunc",
    "defuncd",
    "defun",
    "defund",
    "defdata",
    "defconst",
    "defabbrev",
    "defmacro",
];

/// The options by which a definition states a theorem of its author's choosing.
const CLAIMS: [&str; 6] = [":oc", ":output-contract", ":post-condition", ":post", ":ensure", ":guarantee"];

pub fn is_definition(form: &Sexp) -> bool {
    DEFINITIONS.iter().any(|head| form.arguments_of(head).is_some())
}

/// Any other form may be a lemma, as `defequiv`, `sig` and `defdata-subtype` are, or switch one on.
pub fn only_defines(form: &Sexp) -> bool {
    match form.arguments_of("mutual-recursion") {
        Some(definitions) => definitions.iter().all(only_defines),
        None => {
            (is_definition(form) || form.arguments_of("defstub").is_some())
                && !form.items().iter().any(|part| CLAIMS.iter().any(|option| part.is(option)))
        }
    }
}
