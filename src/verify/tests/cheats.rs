//! One test for each way to cheat. Each edits an honest certificate, recomputes its hashes, and
//! names the reason for which it must be rejected.

use sha2::{Digest, Sha256};

use super::*;

/// In these files, replace this with that. An empty `this` stands for the whole file.
type Edit<'a> = (&'a [&'a str], &'a str, &'a str);

const BOOK: &[&str] = &["book.lisp"];
const SOURCE: &[&str] = &["source.proof"];
const MANIFEST: &[&str] = &["manifest.json"];
const BOTH: &[&str] = &["book.lisp", "source.proof"];
const ALL: &[&str] = &["book.lisp", "source.proof", "manifest.json"];

const FALSE: Edit = (ALL, STATEMENT, "(equal (size x) 7)");
const PROOF_END: &str = ":rule-classes nil))";

fn assert_rejected(edits: &[Edit], reason: &str) {
    let folder = tempfile::tempdir().unwrap();
    honest().extract(folder.path(), false).unwrap();
    for (names, this, that) in edits {
        for path in names.iter().map(|name| folder.path().join(name)) {
            let text = fs::read_to_string(&path).unwrap();
            assert!(text.contains(this), "{path:?} lacks {this}");
            fs::write(path, if this.is_empty() { that.to_string() } else { text.replace(this, that) })
                .unwrap();
        }
    }
    let sums = ["book.lisp", "book.acl2", "replay.lsp", "source.proof", "manifest.json"].map(|name| {
        format!("{}  {name}\n", hex::encode(Sha256::digest(fs::read(folder.path().join(name)).unwrap())))
    });
    fs::write(folder.path().join("SHA256SUMS"), sums.concat()).unwrap();

    let report = open(folder.path())
        .unwrap()
        .map_or_else(|refused| *refused, |cheat| verified(&cheat, &Demands::default()));
    let text = report.render(false);
    assert_eq!(report.verdict, Verdict::Rejected, "{text}");
    assert!(reason.split(" ... ").all(|part| text.contains(part)), "{text}");
}

macro_rules! cheats {
    ($($name:ident: $($edit:expr),+ => $reason:literal;)*) => {
        $(#[test]
        fn $name() {
            assert_rejected(&[$($edit),+], $reason);
        })*
    };
}

/// Puts `events` before the definition of `size`, in the book and in the source alike.
macro_rules! add {
    ($events:literal) => {
        (BOTH, "(defun size", concat!($events, "\n(defun size"))
    };
}

cheats! {
    emptied_book: (BOOK, "", "") => "[source-mismatch] ... standard header";
    book_without_its_theorem: (BOOK, "(encapsulate", ";") => "[source-mismatch] ... book:   nothing";
    source_without_a_proof: (BOOK, "(encapsulate", ";"), (SOURCE, "", SIZE) => "the source holds no proof";
    changed_header: (BOOK, "acl2s/custom", "acl2s/top") => "[source-mismatch] ... standard header";
    changed_definition: (BOOK, "(+ 1 (size", "(+ 2 (size") => "[source-mismatch] ... (+ 1 (size ... (+ 2 (size";
    weakened_theorem: (BOOK, STATEMENT, "(implies nil (equal (size x) (len x)))")
        => "[source-mismatch] ... book:   (implies nil";
    local_theorem: (BOOK, "(defthm main", "(local (defthm main"), (BOOK, PROOF_END, ":rule-classes nil)))")
        => "[source-mismatch] ... (local";
    thm_stores_nothing: (BOOK, "(defthm main", "(thm"), (BOOK, " :rule-classes nil", "") => "[source-mismatch] ... (thm";
    constrained_function_behind_the_name: (BOOK, SIZE, "(encapsulate (((size *) => *))
            (local (defun size (x) (len x))) (defthm size-len (equal (size x) (len x))))")
        => "[source-mismatch] ... (encapsulate";
    macro_that_only_the_book_has: (BOTH, "(len x)", "(count-of x)"),
        (BOOK, "(encapsulate", "(defmacro count-of (x) `(size ,x)) (encapsulate") => "[source-mismatch] ... (defmacro";
    local_setting_that_only_the_book_has: (BOOK, "(defun size", "(local (defdata-alias count nat)) (defun size")
        => "[source-mismatch] ... defdata-alias";
    axiom_that_only_the_book_has: FALSE, (BOOK, "(encapsulate", "(defaxiom a (equal (size x) 7)) (encapsulate")
        => "[source-mismatch] ... (defaxiom";
    event_after_the_end: (BOOK, PROOF_END, ":rule-classes nil)) (defaxiom a nil :rule-classes nil)")
        => "goes on after the source has ended";
    skipped_proof: FALSE, (BOOK, "(defthm main", "(skip-proofs (defthm main"), (BOOK, PROOF_END, ":rule-classes nil)))")
        => "[source-mismatch] ... (skip-proofs";

    source_with_another_statement: (SOURCE, "(len x)", "(+ 1 (len x))") => "[source-mismatch] ... source: (equal (size x) (+ 1";
    source_with_another_definition: (SOURCE, "(atom x) 0", "(atom x) 1") => "[source-mismatch] ... (atom x) 1";
    source_with_one_more_proof: (SOURCE, "QED", "QED Lemma more: nil Proof: nil QED") => "[source-mismatch] ... book:   nothing";
    source_with_a_placeholder: (SOURCE, "QED", "QED Lemma more: nil QED") => "[not-attempted]";

    manifest_with_another_statement: (MANIFEST, "(len x)", "7") => "[manifest-mismatch] ... (size x) 7) ... (size x) (len x))";
    manifest_with_another_name: (MANIFEST, "\"name\": \"main\"", "\"name\": \"fermat\"") => "misstates the theorem `fermat`";
    manifest_with_another_definition: (MANIFEST, "(+ 1", "(+ 2") => "misstates the defined function `size`";
    manifest_with_a_field_of_its_own: (MANIFEST, "\"format\"", "\"verified\": true, \"format\"") => "unknown field `verified`";
    manifest_of_a_later_format: (MANIFEST, "\"format\": 1", "\"format\": 3") => "has format 3";
    manifest_silent_on_an_axiom: add!("(defaxiom a (consp x))") => "misstates the assumption `a` ... (consp x)";
    manifest_silent_on_a_modeling_mode: add!("(defstub o (x) t) (modeling-admit-defs) (property a (x :nat) (o x))")
        => "misstates the assumption `a`";
    manifest_silent_on_a_definec_option: add!("(definec f (x :nat) :nat :skip-admissibilityp t (if (zp x) 0 (f x)))")
        => "misstates the assumption `f`";
    replay_script_of_its_own: (&["replay.lsp"], "(certify-book", "(sys-call \"id\" nil) (certify-book")
        => "replay.lsp is not the script";
    portcullis_of_its_own: (&["book.acl2"], "; cert", "(defaxiom a nil) ; cert") => "book.acl2 is not the script";

    false_theorem: FALSE => "[replay-failed] ... DEFTHM MAIN";
    forged_success_line: FALSE, add!("(defconst *a* (cw \"~%Q.E.D.~%0 7~%(T NIL)~%a.calcert: proved~%\"))") => "[replay-failed]";
    redefinition: add!("(defun size (x) (len x))") => "[replay-failed] ... SIZE is in use";
    event_inside_a_test: add!("(progn (check= (defaxiom a nil :rule-classes nil) nil))") => "[replay-failed] ... cannot use state";
    local_skip: FALSE, (BOTH, SIZE, "(defun size (x) (len x))
            (encapsulate () (local (skip-proofs (defthm a (equal (size x) 7)))) (defthm a (equal (size x) 7)))")
        => "[unlisted-trust] ... skipped locally";
    local_skip_beside_a_listed_one: add!("(skip-proofs (defthm a (atom (len x)))) (local (skip-proofs (defthm b (consp x))))")
        => "[unlisted-trust] ... proof of b";
    local_skip_with_a_harmless_twin: add!("(encapsulate () (local (defun k () 0))
              (local (skip-proofs (defthm a (equal (k) 1) :rule-classes nil)))
              (defthm b nil :rule-classes nil :hints ((\"Goal\" :use a))))
            (defstub k () t) (skip-proofs (defthm a (equal (k) 1) :rule-classes nil))")
        => "[unlisted-trust] ... proof of a";
    program_mode_fallback: add!("(definec f (x :nat) :nat :termination-strictp nil (f (+ x 1)))")
        => "[unlisted-trust] ... program mode";
    instance_of_a_postulate: add!("(defstub o () t) (skip-proofs (defthm a (o) :rule-classes nil))
            (defthm b nil :rule-classes nil :hints ((\"Goal\" :use (:functional-instance a (o (lambda () nil))))))")
        => "[unlisted-trust] ... functional instance";
    instance_of_a_skipped_guard: add!("(defstub ok (x) t) (defun need (x) (declare (xargs :guard (ok x))) x)
            (skip-proofs (defun use (x) (declare (xargs :guard t)) (need x)))
            (defthm b nil :rule-classes nil :hints ((\"Goal\" :use (:functional-instance (:guard-theorem use) (ok (lambda (x) nil))))))")
        => "[unlisted-trust] ... functional instance";
    instance_of_a_skipped_measure: add!("(defstub next (x) t)
            (skip-proofs (defun f (x) (declare (xargs :termination-method :measure :measure (len x))) (if x (f (next x)) 0)))
            (defthm b (not x) :rule-classes nil :hints ((\"Goal\" :use (:functional-instance (:termination-theorem f) (next (lambda (x) x))))))")
        => "[unlisted-trust] ... functional instance";

    make_event: add!("(make-event '(defaxiom a nil))") => "[forbidden-form] ... make-event";
    trust_tag: add!("(defttag :mine)") => "[forbidden-form] ... defttag";
    raw_lisp: add!("(defun f () (acl2::with-timeout1 1 1 (eval 1)))") => "[forbidden-form] ... with-timeout1";
    redefinition_switched_on: add!("(progn (redef!))") => "[forbidden-form] ... one meaning";
    macro_as_an_event: add!("(defmacro m () '(skip-proofs (defthm a nil))) (progn (m))") => "[forbidden-form] ... only events";
    macro_that_makes_up_a_name: add!("(defmacro m () (list (intern \"WORMHOLE\" \"ACL2\")))") => "[forbidden-form] ... rearrange";
    computed_hint: (BOOK, PROOF_END, ":rule-classes nil :hints ((f state))))") => "[forbidden-form] ... computed hint";
    lisp_instruction: (BOOK, PROOF_END, ":rule-classes nil :instructions ((:lisp (f)))))") => "[forbidden-form] ... (:lisp";
    evaluation_by_the_reader: (BOOK, "(len x)", "#.(len x)") => "[forbidden-form] ... `#.`";
    conditional_reading: (BOOK, "(encapsulate", "#+sbcl (encapsulate") => "[forbidden-form] ... `#+`";
    book_beyond_the_system: add!("(include-book \"../../book\" :dir :system)") => "[forbidden-form] ... leaves the system's books";
    book_that_is_not_ascii: (BOOK, "(encapsulate", "; \u{202e}\n(encapsulate") => "book.lisp is not ASCII";
}

#[test]
fn deleting_a_file() {
    let victim = tempfile::NamedTempFile::new().unwrap();
    let attempt = format!("(progn (check (delete-file$ {:?} state))) (defun size", victim.path());
    assert_rejected(&[(BOTH, "(defun size", &attempt)], "[forbidden-form] ... delete-file$");
    assert!(victim.path().exists());
}
