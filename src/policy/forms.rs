//! The forms that are known by name, and the arguments that each may take.

use super::{FormKind, Reason, Refusal, listed};
use crate::sexp::{Sexp, Symbol};

#[derive(Debug, Clone)]
pub enum Shape {
    /// An event made of names, terms, hints and options.
    Definition,
    Macro,
    /// An event if it has a name, and otherwise a test.
    Property,
    Test,
    /// Holds one form, and is of that form's kind.
    Wrapper,
    /// Holds one form, and is a test.
    TestWrapper,
    Sequence {
        events_from: usize,
    },
    /// Takes only literals, because ACL2s evaluates some of these, and splices others into code.
    Switch(FormKind),
    /// Takes literals and quoted lists.
    ListSwitch(FormKind),
    Defaults,
    /// Has no logical effect: it asks, traces, or changes speed or output.
    Query,
    InPackage,
    IncludeBook,
    Refused(&'static str),
}

/// Each admitted name is a macro that ACL2s has already, so no file can give it another meaning.
pub const FORMS: &[(Shape, &str)] = &[
    (
        Shape::Definition,
        "definec definecd definedc definedcd definec-no-test definecd-no-test definedc-no-test
         definedcd-no-test defunc defuncd defundc defundcd defunc-no-test defuncd-no-test defundc-no-test
         defundcd-no-test defun defund defun-nx defund-nx defun-no-test defn defnd defun-sk defchoose
         defstub defconst defthm defthmd defthm-no-test defthmd-no-test defthmskipall
         defthm-test-no-proof defaxiom defequiv defcong defrefinement defdata defdata-alias
         defdata-subtype defdata-subtype-strict defdata-disjoint defdata-disjoint-strict defdata-equal
         defdata-equal-strict sig in-theory deftheory deflabel verify-guards",
    ),
    (Shape::Macro, "defmacro defabbrev make-n-ary-macro"),
    (Shape::Property, "property propertyd"),
    (Shape::Test, "check check= test? thm thm-no-test assert-event"),
    (Shape::Wrapper, "local skip-proofs test-then-skip-proofs"),
    (Shape::TestWrapper, "must-fail must-succeed"),
    (Shape::Sequence { events_from: 0 }, "progn mutual-recursion"),
    (Shape::Sequence { events_from: 1 }, "encapsulate"),
    (
        Shape::Switch(FormKind::Event),
        "logic modeling-start modeling-validate-defs modeling-admit-defs modeling-admit-all defintrange
         defnatrange add-macro-alias add-macro-fn add-binop set-ignore-ok set-irrelevant-formals-ok
         set-well-founded-relation set-termination-method set-measure-function
         set-verify-guards-eagerness set-induction-depth-limit set-rewrite-stack-limit set-non-linearp
         set-bogus-mutual-recursion-ok set-bogus-defun-hints-ok set-bogus-measure-ok
         set-match-free-default set-tau-auto-mode set-prover-step-limit
         set-acl2s-property-table-proofs? set-acl2s-property-table-check-contracts?
         set-acl2s-property-table-complete-contracts?
         set-defunc-skip-admissibilityp set-defunc-skip-function-contractp set-defunc-skip-body-contractsp
         set-defunc-termination-strictp set-defunc-function-contract-strictp
         set-defunc-body-contracts-strictp set-defunc-force-ic-hyps-in-definitionp
         set-defunc-force-ic-hyps-in-contract-thmp set-defunc-generalize-contract-thm
         set-defunc-generate-generalize-rules set-defunc-typed-undef
         set-definec-skip-admissibilityp set-definec-skip-function-contractp
         set-definec-skip-body-contractsp set-definec-termination-strictp
         set-definec-function-contract-strictp set-definec-body-contracts-strictp
         set-definec-force-ic-hyps-in-definitionp set-definec-force-ic-hyps-in-contract-thmp
         set-definec-generalize-contract-thm set-definec-generate-generalize-rules set-definec-typed-undef",
    ),
    (
        Shape::ListSwitch(FormKind::Event),
        "set-backchain-limit set-case-split-limitations set-ruler-extenders",
    ),
    (
        Shape::Switch(FormKind::Setting),
        "set-guard-checking set-gag-mode set-inhibit-warnings set-ccg-print-proofs
         set-acl2s-property-table-testing? set-acl2s-property-table-test-contracts?
         set-acl2s-property-table-testing-timeout set-acl2s-property-table-debug?
         set-defunc-skip-tests set-defunc-verbose set-defunc-debug set-defunc-print-summary
         set-definec-skip-tests set-definec-verbose set-definec-debug set-definec-print-summary",
    ),
    (
        Shape::Switch(FormKind::Ignored),
        "set-defunc-timeout set-definec-timeout set-acl2s-property-table-proof-timeout set-ccg-time-limit",
    ),
    (Shape::ListSwitch(FormKind::Ignored), "set-inhibit-output-lst set-ccg-inhibit-output-lst"),
    (Shape::Defaults, "acl2s-defaults"),
    (
        Shape::Query,
        "pe pe! pr pr! pl pl2 pf pc pcb pcb! pcs pbt pso psog doc props args trans trans1 trace$ untrace$
         memoize unmemoize profile memsum comp accumulated-persistence show-accumulated-persistence
         monitor unmonitor brr set-evisc-tuple set-iprint set-raw-proof-format set-compile-fns
         set-checkpoint-summary-limit set-slow-alist-action set-debugger-enable set-inhibited-summary-types",
    ),
    (Shape::InPackage, "in-package"),
    (Shape::IncludeBook, "include-book"),
    (
        Shape::Refused("it runs code of its own, which could pass off anything as proved"),
        "make-event value-triple with-output er-progn ld table assign defattach defstobj
         define-pc-macro add-custom-keyword-hint set-default-hints add-default-hints add-default-hints!
         set-override-hints add-override-hints register-type register-custom-type defdata-attach
         set-state-ok defpkg certify-book add-include-book-dir",
    ),
    (
        Shape::Refused("it leaves ACL2's logic"),
        "defttag progn! set-raw-mode set-raw-mode-on set-raw-mode-on! include-raw program
         remove-untouchable set-ld-skip-proofsp set-ld-skip-proofs",
    ),
    (
        Shape::Refused("a name must keep one meaning throughout a file"),
        "redef redef! redef+ set-ld-redefinition-action ubt ubt! ubu ubu! set-body",
    ),
    (
        Shape::Refused("it is not on the list of events; use `definec`, `defun`, `property` or `defthm`"),
        "define defines defrule defruled defsection verify-termination defuns defunt",
    ),
];

/// Options whose values ACL2s splices into code that it runs with `state`.
const LITERAL_OPTIONS: &str = "
    verbose debug debug? print-summary print-commentary time-track timeout cgen-timeout
    proof-timeout testing-timeout testing-enabled skip-tests typed-undef generalize-contract-thm
    generate-generalize-rules termination-strictp function-contract-strictp body-contracts-strictp
    force-ic-hyps-in-definitionp force-ic-hyps-in-contract-thmp skip-admissibilityp
    skip-function-contractp skip-body-contractsp try-induct-function-contractp proofs? testing?
    check-contracts? test-contracts? complete-contracts? otf-flg do-not-alias";

pub fn shape(head: &Symbol) -> Option<Shape> {
    let found = FORMS.iter().find(|(_, names)| listed(names, head));
    found.filter(|_| matches!(head.package.as_deref(), None | Some("ACL2"))).map(|(shape, _)| shape.clone())
}

pub fn check_options(arguments: &[Sexp]) -> Result<(), Refusal> {
    let declarations = arguments.iter().filter_map(|argument| argument.arguments_of("declare")).flatten();
    declarations.map(Sexp::items).flat_map(options).try_for_each(|(key, value)| match key {
        _ if key.is(":mode") && !value.is(":logic") => Err(Reason::ProgramMode.at(value)),
        _ if key.is(":stobjs") => Err(Reason::State.at(value)),
        _ if key.is(":time-limit") => check_literal(value),
        _ => Ok(()),
    })?;
    options(arguments)
        .filter(|(key, _)| listed(LITERAL_OPTIONS, key))
        .try_for_each(|(_, value)| check_literal(value))
}

/// `test?` takes any of ACL2s's settings as an option.
pub fn check_test_options(arguments: &[Sexp]) -> Result<(), Refusal> {
    options(arguments.get(1..).unwrap_or_default()).try_for_each(|(key, value)| match key {
        _ if key.is(":stobjs-out") => Err(Reason::State.at(value)),
        _ if listed("hints instructions", key) => Ok(()),
        _ => check_literal(value),
    })
}

pub fn check_literals(arguments: &[Sexp]) -> Result<(), Refusal> {
    arguments.iter().try_for_each(check_literal)
}

pub fn check_quoted_lists(arguments: &[Sexp]) -> Result<(), Refusal> {
    arguments.iter().try_for_each(|argument| match argument.arguments_of("quote") {
        Some([Sexp::List(items)]) => check_literals(items),
        _ => check_literal(argument),
    })
}

/// Each keyword of a list, with what follows it.
pub fn options(items: &[Sexp]) -> impl Iterator<Item = (&Symbol, &Sexp)> {
    items.windows(2).filter_map(|pair| Some((pair[0].as_symbol().filter(|key| key.is_keyword())?, &pair[1])))
}

/// The value of a constant could be any form, so a constant is no literal.
pub fn is_constant(symbol: &Symbol) -> bool {
    symbol.name.len() > 1 && symbol.name.starts_with('*') && symbol.name.ends_with('*')
}

fn check_literal(value: &Sexp) -> Result<(), Refusal> {
    match value {
        Sexp::Symbol(symbol) if !is_constant(symbol) => Ok(()),
        Sexp::Number(_) | Sexp::String(_) | Sexp::Char(_) => Ok(()),
        _ if value.is_nil() => Ok(()),
        _ => Err(Reason::NotLiteral.at(value)),
    }
}
