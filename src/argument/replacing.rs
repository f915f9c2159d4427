//! How a book writes a substitution that replaces functions. The checker and the verifier agree on it here.

use crate::sexp::{Sexp, lisp};

/// The name that a lemma's variable gets when a `lambda` has a free variable of its name.
pub fn apart(variable: &Sexp) -> Sexp {
    Sexp::symbol(&format!("calcert-own-{}", variable.as_symbol().map_or("", |it| &it.name)))
}

/// `(function lambda)`, changed to leave the function as it is unless the condition holds. The postulates
/// then hold of it for all values of its free variables.
pub fn with_fallback(pair: &Sexp, condition: &Sexp) -> Sexp {
    let [function, lambda] = pair.items() else { return pair.clone() };
    let [_, formals, body] = lambda.items() else { return pair.clone() };
    let arguments = formals.items();
    lisp!(
        "(,function (lambda ,formals (if ,condition ,body (,function ,@arguments))))",
        function,
        formals,
        condition,
        body,
        arguments
    )
}

/// Whether the book's `pair` puts what is `written`, a name or a `lambda`, in the place of `function`.
pub fn replaces(pair: &Sexp, function: &Sexp, written: &Sexp) -> bool {
    let Some([_, formals, body]) = pair.items().get(1).map(Sexp::items) else { return false };
    let lambda = match written.as_symbol() {
        Some(_) => {
            lisp!("(lambda ,formals (,written ,@arguments))", formals, written, arguments = formals.items())
        }
        None => written.clone(),
    };
    let expected = Sexp::list([function.clone(), lambda]);
    *pair == expected
        || body.items().get(1).is_some_and(|condition| *pair == with_fallback(&expected, condition))
}
