//! Replays of small hand-written books on the real prover.

mod account;
mod cheats;
mod errata;
mod expectations;
mod imports;
mod lines;
mod quantifiers;
mod reach;
mod second_opinion;
mod short;

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use super::*;
use crate::certificate::{FIRST_FORMAT, Manifest};
use crate::policy::HEADER;
use crate::prover::tests::{innermost_script, script};
use crate::report::DefinitionKind;
use crate::setup::test_prover;

const LIMITS: Limits = Limits { sandbox: SandboxMode::Required, timeout: Duration::from_secs(600) };

const SIZE: &str = "(defun size (x) (if (atom x) 0 (+ 1 (size (cdr x)))))";
const STATEMENT: &str = "(equal (size x) (len x))";

/// A book and a source that share `events` and then prove `statement`.
fn pair(events: &str, statement: &str) -> (String, String) {
    let proof = format!("(encapsulate () (defthm main {statement} :rule-classes nil))");
    let theory = "(local (deftheory calcert-none nil))";
    (
        format!("(in-package \"ACL2S\")\n{HEADER}\n{theory}\n{events}\n{proof}\n"),
        format!("{events}\nLemma main: {statement}\nProof: {statement}\nQED\n"),
    )
}

/// In format 1, whose books may prove a theorem in any way.
fn seal(
    prover: &Prover,
    book: &str,
    source: &Source,
    bytes: &[u8],
    limits: Limits,
) -> Result<Sealed, Box<Report>> {
    seal_in_format(FIRST_FORMAT, prover, book, source, bytes, &[], limits)
}

fn sealed((book, source): (String, String)) -> Sealed {
    seal(&test_prover(), &book, &Source::new("a.proof", &source), source.as_bytes(), LIMITS)
        .unwrap_or_else(|report| panic!("{}", report.render(false)))
}

fn honest() -> &'static Certificate {
    static HONEST: LazyLock<Certificate> = LazyLock::new(|| sealed(pair(SIZE, STATEMENT)).certificate);
    &HONEST
}

fn verified(certificate: &Certificate, demands: &Demands) -> Report {
    verify(&test_prover(), "a.calcert", certificate, LIMITS, demands)
}

#[test]
fn an_honest_certificate_is_proved_and_reproducible() {
    let report = verified(honest(), &Demands { id: Some(honest().id()), expectation: None });
    assert_eq!(report.verdict, Verdict::Proved, "{}", report.render(false));
    assert_eq!(report.proofs[0].statement, STATEMENT);
    assert_eq!(
        honest().manifest().definitions[0].statement,
        "(equal (size x) (if (atom x) 0 (+ 1 (size (cdr x)))))"
    );
    assert_eq!(sealed(pair(SIZE, STATEMENT)).certificate.to_bytes(), honest().to_bytes());
}

#[test]
fn another_id_is_rejected() {
    let report = verified(honest(), &Demands { id: Some("0".repeat(64)), expectation: None });
    assert_eq!((report.verdict, report.diagnostics[0].code), (Verdict::Rejected, code::WRONG_ID));
}

#[test]
fn the_report_shows_what_macros_and_tables_would_disguise() {
    let events = "(defun bogus (x y) (declare (ignore x y)) 5)
                  (defmacro plus (x y) `(bogus ,x ,y))
                  (add-macro-fn + bogus)";
    assert_eq!(
        sealed(pair(events, "(equal (plus 2 2) 5)")).report.proofs[0].statement,
        "(equal (bogus 2 2) 5)"
    );
}

#[test]
fn constraints_types_and_assumptions_come_from_the_world() {
    let events = "(defdata pair (cons nat nat))
                  (encapsulate (((o *) => *)) (local (defun o (x) (nfix x))) (defthm o-nat (natp (o x))))
                  (property o-small (x :pair) :proofs? nil (< (o x) 9))";
    let report = verified(&sealed(pair(events, "(natp (o x))")).certificate, &Demands::default());
    assert_eq!(report.verdict, Verdict::Conditional);
    assert_eq!(report.assumptions[0].statement, "(implies (pairp x) (< (o x) 9))");
    let definitions = report.audit.unwrap().definitions;
    let kinds: Vec<_> = definitions.iter().map(|function| (&*function.name, function.kind)).collect();
    assert_eq!(kinds, [("pairp", DefinitionKind::Defined), ("o", DefinitionKind::Constrained)]);
    assert_eq!(definitions[1].statement, "(natp (o x))");
}

#[test]
fn an_inlined_book_is_named_and_its_definitions_shown() {
    let (book, _) = pair(&format!("(encapsulate () {SIZE})"), STATEMENT);
    let (_, source) = pair("(include-book \"sizes\")", STATEMENT);
    let audit = sealed((book, source)).report.audit.unwrap();
    assert_eq!((&*audit.inlined_books[0], &*audit.definitions[0].name), ("sizes", "size"));
}

#[test]
fn a_missing_prover_or_a_time_out_is_undecided() {
    let missing = Prover::new("/nonexistent/acl2s".into(), Vec::new());
    let hurried = Limits { timeout: Duration::ZERO, ..LIMITS };
    for (prover, limits) in [(missing, LIMITS), (test_prover(), hurried)] {
        let report = verify(&prover, "a.calcert", honest(), limits, &Demands::default());
        assert_eq!(
            (report.verdict, report.diagnostics[0].code),
            (Verdict::Undecided, code::REPLAY_UNDECIDED)
        );
    }
}

#[test]
fn the_manual_explains_every_code() {
    let manual = include_str!("../../../docs/verify.md");
    for code in code::ALL {
        assert!(manual.contains(&format!("| `{}` |", code.0)), "{code:?}");
    }
}

#[test]
fn a_manifest_from_another_version_draws_a_warning() {
    let manifest = Manifest { acl2_version: "8.99".into(), ..honest().manifest().clone() };
    let certificate = Certificate::new(honest().book(), honest().source(), &manifest).unwrap();
    let report = verified(&certificate, &Demands::default());
    assert_eq!((report.verdict, report.diagnostics[0].code), (Verdict::Proved, code::OTHER_VERSION));
    assert_ne!(report.audit.unwrap().acl2_version, "8.99");
}

#[test]
fn an_installation_without_its_books_is_undecided() {
    let (folder, no_books) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let start = format!("\nACL2_SYSTEM_BOOKS={:?} exec ", no_books.path());
    let broken = script(folder.path(), &innermost_script().replace("\nexec ", &start));
    let report = verify(&broken, "a.calcert", honest(), LIMITS, &Demands::default());
    assert_eq!(report.verdict, Verdict::Undecided);
    assert!(report.diagnostics[0].message.contains("even an empty book"), "{}", report.render(false));
}
