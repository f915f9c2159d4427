//! `calcert grade`: honest work, each way to get points without it, and files that are no work at all.

use std::collections::BTreeMap;

use serde_json::json;

use crate::support::{Run, Workspace};

const ASSIGNMENT: &str = include_str!("../fixtures/grade/assignment.proof");
const SOLUTION: &str = include_str!("../fixtures/grade/solution.proof");
const SIZE_LEN: &str = "(implies (tlp x) (equal (size x) (len x)))";
const GIVEN: &str = "(property size-is-len (x :tl)\n  (equal (size x) (len x)))";

fn with(old: &str, new: &str) -> String {
    assert!(SOLUTION.contains(old), "{old}");
    SOLUTION.replacen(old, new, 1)
}

/// The solution, with other text where its second problem is.
fn second(text: &str) -> String {
    with(
        &SOLUTION[SOLUTION.find("Problem size-len").unwrap()..SOLUTION.find(GIVEN).unwrap()],
        &format!("{text}\n"),
    )
}

fn one_step(name: &str, hints: &str) -> String {
    format!(
        "Problem {name}: {SIZE_LEN} Context: C1. (tlp x) Goal: (equal (size x) (len x))
         Proof: (size x) == {{ {hints} }} (len x) QED\n"
    )
}

fn grade(workspace: &Workspace, arguments: &[&str]) -> Run {
    if !workspace.path("hw.proof").exists() {
        workspace.write("hw.proof", ASSIGNMENT);
    }
    workspace.run([&["grade", "--assignment", "hw.proof"], arguments].concat())
}

/// By submission: its scores, with a space between them, and its reasons.
fn rows(run: &Run) -> BTreeMap<String, (String, String)> {
    let records = csv::Reader::from_reader(run.stdout.as_bytes()).into_records();
    let row = |cells: Vec<&str>| {
        let last = cells.len() - 1;
        (cells[0].to_owned(), (cells[4..last].join(" "), cells[last].to_owned()))
    };
    records.map(|record| row(record.unwrap().iter().collect())).collect()
}

/// Each case is a submission, its scores, and a part of its reasons.
fn assert_grades(workspace: &Workspace, flags: &[&str], cases: &[(String, &str, &str)]) -> Run {
    for (index, (text, ..)) in cases.iter().enumerate() {
        workspace.write(&format!("class/{index}.proof"), text);
    }
    let run = grade(workspace, &[&["--format", "csv", "class"], flags].concat());
    let rows = rows(&run);
    assert_eq!(rows.len(), cases.len(), "{run:#?}");
    for (index, (_, scores, reason)) in cases.iter().enumerate() {
        let found = &rows[&format!("class/{index}.proof")];
        assert!(found.0 == *scores && found.1.contains(reason), "case {index}: {found:?}\n{}", run.stdout);
    }
    run
}

#[test]
fn each_proof_earns_its_points_whatever_happens_to_the_others() {
    let exported = "(implies (and (tlp x) (tlp y)) (equal (+ (size x) (size y)) (+ (len x) (len y))))";
    let renamed = "Lemma mine: (=> (tlp l) (== (size (cons e l)) (+ 1 (size l)))) Context: C1. (tlp l)
        Goal: (== (size (cons e l)) (+ 1 (size l)))
        Proof: (size (cons e l)) == { Def size, cons axioms } (+ 1 (size l)) QED\nProblem size-len:";
    let cases = [
        (with("Def size, cons axioms", "PL"), "0 5 3", "Problem 1.10: failed: line 1"),
        (
            with("C3. (tlp x)", "C3. (tlp x") + "so there\n#| é",
            "2.5 0 3",
            "Problem size-len: failed: line 37",
        ),
        (with("Def size, cons axioms", "PL").replace("Problem size-len:", renamed), "2.5 5 3", ""),
        (with(exported, &format!("{exported}\nContract Completion:\n{exported}")), "2.5 5 3", ""),
        (
            second(&(one_step("helper", "PL") + &one_step("size-len", "Lemma helper"))),
            "2.5 0 3",
            "size-len: failed",
        ),
        (
            with("Lemma size-is-len", "Lemma size-len").replace("D1, Def len, C1", "PL"),
            "2.5 0 0",
            "Problem 3: blocked",
        ),
        // What no proof uses does no harm, and the order of the problems is free.
        (
            format!(
                "(skip-proofs (defthm absurd nil :rule-classes nil)) (check= 1 2) (defttag t) {SOLUTION}"
            ),
            "2.5 5 3",
            "`absurd`, which the assignment does not give",
        ),
        (with(GIVEN, "").replace("Problem 1.10:", &format!("{GIVEN} Problem 1.10:")), "2.5 5 3", ""),
        (ASSIGNMENT.into(), "0 0 0", "Problem 3: not attempted"),
    ];
    assert_eq!(assert_grades(&Workspace::new(), &[], &cases).code, 1);
}

const SHORT: &str = "Problem size-len (x :tl): (equal (size x) (len x)) Proof by: Induction on x
    Case (endp x): (size x) == { Def size, Def len } (len x)
    Case else: (size x) == { Def size } (+ 1 (size (cdr x))) == { IH } (+ 1 (len (cdr x))) == { Def len } (len x)
    QED\n";

#[test]
fn only_the_papers_form_earns_points_by_default() {
    let through = |lemmas: &str| second(&format!("{lemmas}\n{}", one_step("size-len", "helper")));
    let helper = SHORT.replace("Problem size-len", "Lemma helper");
    let first = |hint: &str| with("Def size, cons axioms", &format!("Def size, cons axioms, {hint}"));
    let cases = [
        (
            second(SHORT),
            "2.5 0 3",
            "size-len: not allowed: it is a short proof, and this assignment asks for",
        ),
        (through(&helper), "2.5 0 3", "it relies on `helper`, which is a short proof"),
        (
            through(&(helper.replace("helper", "root") + &one_step("helper", "root"))),
            "2.5 0 3",
            "short proof",
        ),
        (
            second(&one_step("size-len", "PL } (if (forall (y) (== y y)) (size x) 0) == { PL")),
            "2.5 0 3",
            "quantifier",
        ),
        (first("car-cons ((car (lambda (x) x)))"), "0 5 3", "it uses an instance of a theory"),
        (first("car-cons ((size len))"), "0 5 3", "it uses an instance of a theory"),
        (
            first("size-contract ((len size))"),
            "0 5 3",
            "instance of a theory, which `grade` accepts only with",
        ),
        (through("Import \"0.proof\""), "2.5 0 3", "without the `Import` of another file, and this"),
        (format!("Import \"0.proof\"\n{}{helper}", first("\"in words\"")), "2.5 5 3", "left out an `Import`"),
    ];
    assert_grades(&Workspace::new(), &[], &cases);
}

#[test]
fn with_extensions_a_short_proof_is_held_to_the_same_rules() {
    let workspace = Workspace::new();
    let plain = "Problem plain (x :tl): (natp (size x))";
    let quantified = "Problem all (): (forall (y :tl) (equal (size (cons 1 y)) (+ 1 (size y))))";
    workspace
        .write("hw.proof", format!("{ASSIGNMENT}; points: 1\n{plain} QED\n; points: 4\n{quantified} QED\n"));
    let idle = "(+ 1 1) == { arithmetic } 2";
    let for_all = format!("{quantified} Proof: {} == {{ Def size, cons axioms }} t QED", &quantified[16..]);
    let cases = [
        (second(SHORT) + plain + " Proof: (natp (size x)) == { PL } t QED " + &for_all, "2.5 5 3 1 4", ""),
        (second(&SHORT.replace("(x :tl):", "(x :tl n :nat):")), "2.5 0 3 0 0", "size-len: other statement"),
        (second(&SHORT.replace("{ IH }", "{ \"by induction\" }")), "2.5 0 3 0 0", "size-len: failed"),
        (format!("{SOLUTION}{}", for_all.replace("cons 1", "cons 2")), "2.5 5 3 0 0", "all: other statement"),
        (format!("{SOLUTION}{plain} Proof: {idle} QED"), "2.5 5 3 0 0", "plays no part"),
        (
            format!("{SOLUTION}{plain} Case (endp x): {idle} Case else: {idle} QED"),
            "2.5 5 3 0 0",
            "plays no part",
        ),
    ];
    assert_grades(&workspace, &["--allow-extensions"], &cases);
}

#[test]
fn a_submission_imports_only_what_the_assignment_does() {
    let (start, end) = (ASSIGNMENT.find("(definec").unwrap(), ASSIGNMENT.find("; points").unwrap());
    let definition = ASSIGNMENT[start..end].trim_end();
    let workspace = Workspace::new();
    let lemma = "Lemma empty: ; A remark.\n(== (size ; Another.\nnil) 0) Goal: (== (size nil) 0)\nProof: (size nil) == { evaluation } 0\nQED";
    workspace.write("size.proof", format!("{definition}\n{lemma}"));
    workspace.write("solutions.proof", SOLUTION);
    workspace.write("hw.proof", ASSIGNMENT.replace(definition, "Import \"size.proof\""));
    let importing = with(definition, "Import \"size.proof\"\n");
    let cases = [
        (importing.replacen("Def size, cons axioms", "Def size, cons axioms, empty", 1), "2.5 5 3", ""),
        (importing.replacen("Def size, cons axioms", "PL", 1), "0 5 3", "Problem 1.10: failed: line 1"),
        ("Import \"solutions.proof\"".into(), "0 0 0", "a file that the assignment does not import"),
    ];
    assert_grades(&workspace, &["--allow-extensions"], &cases);
    let run = grade(&workspace, &["class"]);
    assert!(run.code == 2 && run.stderr.contains("--allow-extensions"), "{run:#?}");
}

#[test]
fn nothing_but_a_calculation_earns_points() {
    let cite = |form: &str, name: &str| {
        second(&format!("{form}\n{}", one_step("size-len", &format!("Lemma {name}"))))
    };
    let property = "(property p (x :tl) (equal (size x) (len x)))";
    let laundered = format!("{property} {}", one_step("helper", "Lemma p"));
    let contract = "(definec f (x :tl) :bool :oc (equal (size x) (len x)) (endp x))";
    let weaker = "(implies (and (tlp x) (endp x)) (equal (size x) (len x)))";
    let cases = [
        (second(&format!("(defthm size-len {SIZE_LEN})")), "2.5 0 3", "has no calculational proof"),
        (cite(property, "p"), "2.5 0 3", "it uses `p`, which the assignment does not give"),
        (cite(&laundered, "helper"), "2.5 0 3", "size-len: not allowed"),
        (cite(&format!("(skip-proofs {property})"), "p"), "2.5 0 3", "not allowed"),
        (cite(contract, "f-contract"), "2.5 0 3", "left out the definec `f`"),
        // A rule of this name is in every step's theory, with no hint.
        (
            second(&format!("(defthm my-contract {SIZE_LEN}) {}", one_step("size-len", "PL"))),
            "2.5 0 3",
            "failed",
        ),
        // A step may assume its guards, and this one is the goal.
        (
            second(&one_step("size-len", "PL } (mbe :logic (len x) :exec (size x)) == { PL")),
            "2.5 0 3",
            "size-len: failed",
        ),
        (cite(GIVEN, "size-is-len"), "2.5 0 3", "which the assignment gives only after this problem"),
        (
            second(&one_step("size-len", "Def size"))
                .replace("(if (endp x) 0 (+ 1 (size (cdr x))))", "(len x)"),
            "0 0 0",
            "it uses `size`, which differs from the assignment's",
        ),
        (
            second(
                &one_step("size-len", "Def size, Def len, C2")
                    .replace(SIZE_LEN, weaker)
                    .replace("Goal", "C2. (endp x) Goal"),
            ),
            "2.5 0 3",
            "size-len: other statement",
        ),
    ];
    assert_grades(&Workspace::new(), &[], &cases);
}

#[test]
fn an_assumption_or_a_completion_counts_if_the_teacher_gives_it() {
    let given = "(defstub o (x) t) (skip-proofs (defthm fixed (equal (o x) x)))\n";
    let sum = "(equal (+ (o 0) x y) (+ x y))";
    let completed = |hypotheses| format!("{sum} Contract Completion: (implies (and {hypotheses}) {sum})");
    let proof = format!(
        "{given}Lemma 1: {} Context: C1. (rationalp y) C2. (rationalp x) Goal: {sum}
         Proof: (+ (o 0) x y) == {{ Lemma fixed, arithmetic }} (+ x y) QED",
        completed("(rationalp y) (rationalp x)")
    );
    let teachers = completed("(rationalp x) (rationalp y)");
    for (statement, scores, reason, code) in
        [(&*teachers, "1", "", 0), (sum, "0", "with its contract completion", 1)]
    {
        let workspace = Workspace::new();
        workspace.write("hw.proof", format!("{given}; points: 1\nLemma 1: {statement} QED"));
        assert_eq!(assert_grades(&workspace, &[], &[(proof.clone(), scores, reason)]).code, code);
    }
}

#[test]
fn own_definitions_and_library_lemmas_are_for_the_teacher_to_allow() {
    let workspace = Workspace::new();
    let statement = "Lemma 1: (equal (car (cons a b)) a)";
    workspace.write("hw.proof", format!("; points: 1\n{statement} QED"));
    let proof =
        |steps| format!("{statement} Goal: (equal (car (cons a b)) a) Proof: (car (cons a b)) {steps} a QED");
    let own = format!(
        "(definec same (x :all) :all x) {}",
        proof("== { Def same, cons axioms } (same a) == { Def same }")
    );
    let cases =
        |scores, reason| [(own.clone(), scores, reason), (proof("== { Lemma car-cons }"), scores, reason)];
    assert_grades(&workspace, &[], &cases("0", "not allowed"));
    assert_grades(&workspace, &["--allow-definitions", "--allow-library"], &cases("1", ""));

    let [(own, ..), (citing, ..)] = cases("", "");
    workspace.write("hw.proof", format!("; points: 1\n{citing}"));
    assert_grades(&workspace, &[], &[(own, "0", "not allowed"), (citing, "1", "")]);
}

#[test]
fn what_a_given_form_proves_is_given_with_it() {
    let definition = "(definec same (x :all y :all) :bool
        (if (consp x) (and (consp y) (same (cdr x) (cdr y))) (atom y)))\n";
    let problem = |name: &str, goal: &str| format!("; points: 1\nLemma {name}: {goal} QED\n");
    let proof = |name: &str, goal: &str, hint: &str| {
        format!("Lemma {name}: {goal} Goal: {goal} Proof: {goal} == {{ {hint} }} t QED\n")
    };
    let (early, late, lemma) = ("(same x x)", "(same (list x) (list x))", "(defequiv same)\n");
    let workspace = Workspace::new();
    workspace.write("hw.proof", [definition, &problem("1", early), lemma, &problem("2", late)].concat());
    let proofs = proof("1", early, "obvious") + &proof("2", late, "Lemma same-is-an-equivalence");
    let cases = [([definition, lemma, &proofs].concat(), "0 1", "gives only after this problem")];
    assert_grades(&workspace, &[], &cases);
}

#[test]
fn a_chain_earns_points_only_if_it_leads_to_the_goal() {
    let (plain, ground) = ("(natp (len x))", "(equal (car (cons 2 nil)) (+ 1 1))");
    let workspace = Workspace::new();
    workspace
        .write("hw.proof", format!("; points: 1\nLemma 1: {plain} QED\n; points: 1\nLemma 2: {ground} QED"));
    let proofs =
        |[one, other]: [String; 2]| format!("Lemma 1: {plain} {one} QED\nLemma 2: {ground} {other} QED");
    let chain = |goal: &str, steps: &str| format!("Goal: {goal} Proof: {steps}");
    let right = [
        chain(plain, &format!("{plain} == {{ Contract len }} t")),
        chain(ground, "(car (cons 2 nil)) == { cons axioms } 2 == { arithmetic } (+ 1 1)"),
    ];
    let idle = "failed: line 1: this calculation plays no part";
    let cases = [
        (proofs(right.clone()), "1 1", ""),
        (proofs([chain(plain, "x == { PL } x"), chain(ground, "(+ 3 4) == { arithmetic } 7")]), "0 0", idle),
        (
            proofs([chain(plain, &format!("{plain} => {{ PL }} t")), chain("(equal 0 0)", "0 == { PL } 0")]),
            "0 0",
            idle,
        ),
        (
            proofs(right).replace("Lemma 2", "#| Lemma 2"),
            "1 0",
            "not attempted: line 2: this comment is never closed",
        ),
    ];
    assert_grades(&workspace, &[], &cases);
}

#[test]
fn a_proof_that_never_ends_is_undecided_and_the_rest_is_graded() {
    let workspace = Workspace::new();
    let spin = "(definec spin (n :nat) :nat (if (zp n) 0 (spin (- n 1))))\n";
    let problem = |n: u64| (format!("Lemma n{n}: (equal (spin {n}) 0)"), n);
    let problems = [problem(1), problem(1 << 60), problem(2)];
    let asked = problems.clone().map(|(statement, _)| format!("; points: 1\n{statement} QED\n"));
    let proofs = problems.map(|(statement, n)| {
        format!("{statement} Goal: (equal (spin {n}) 0) Proof: (spin {n}) == {{ evaluation }} 0 QED\n")
    });
    workspace.write("hw.proof", spin.to_owned() + &asked.concat());
    let cases = [(spin.to_owned() + &proofs.concat(), "1 undecided 1", "not checked within 1")];
    let limits = ["--total-time", "45", "--timeout", "1000", "--memory-limit", "500", "--jobs", "1"];
    let run = assert_grades(&workspace, &limits, &cases);
    assert!(run.code == 4 && run.stderr.contains("undecided points: 1"), "{run:#?}");
}

#[test]
fn a_broken_submission_gets_a_reason_and_its_name_stays_text() {
    let workspace = Workspace::new();
    workspace.write("=1+1.proof", SOLUTION.replace('\n', "\r\n"));
    workspace.write("007", b"PK\x03\x04\0\0\0");
    workspace.write("huge.proof", " ".repeat(2 << 20));
    workspace.write("empty.proof", "");
    workspace.write("folder/essay.pdf", "");
    std::os::unix::fs::symlink("=1+1.proof", workspace.path("link.proof")).unwrap();
    let files = ["007", "huge.proof", "empty.proof", "folder", "link.proof", "gone.proof", "=1+1.proof"];

    let run = grade(&workspace, &[&["--format", "csv"], &files[..]].concat());
    assert_eq!(run.code, 2, "{run:#?}");
    let header = r#""submission","score","possible","undecided","Problem 1.10","Problem size-len","Problem 3","reasons""#;
    assert_eq!(run.stdout.lines().next(), Some(header));
    assert_eq!(run.stdout.lines().last(), Some(r#""'=1+1.proof",10.5,10.5,0,2.5,5,3,"""#));
    let expected = [
        ("'007", "not plain text"),
        ("huge.proof", "larger than 1 MiB"),
        ("empty.proof", "holds no proof"),
        ("'folder", "one .proof file"),
        ("link.proof", "not a plain file"),
        ("gone.proof", "cannot be opened"),
    ];
    for (name, reason) in expected {
        let row = &rows(&run)[name];
        assert!(row.0 == "0 0 0" && row.1.contains(reason), "{name}: {row:?}");
    }
}

#[test]
fn the_table_and_gradescopes_results_say_why() {
    let workspace = Workspace::new();
    workspace.write("one/a.proof", with("Def size, cons axioms", "cons axioms"));
    let reason = "failed: line 11: this step is true, but its hints are not enough";
    let table = format!(
        "submission   1.10  size-len  3   total\none/a.proof     0         5  3  8/10.5\n\none/a.proof\n  Problem 1.10: {reason}\n"
    );
    assert_eq!(grade(&workspace, &["one"]).stdout, table);

    let mut results = grade(&workspace, &["--format", "gradescope", "one"]).json();
    let feedback = results["tests"][0]["output"].take();
    assert!(
        feedback.as_str().is_some_and(|it| it.starts_with(reason) && it.contains("add `Def size`")),
        "{feedback}"
    );
    let earned = |name, points, line| {
        json!({ "name": name, "score": points, "max_score": points, "status": "passed", "tags": ["earned"],
                "output": format!("earned: by the proof at line {line}") })
    };
    let lost = json!({ "name": "Problem 1.10", "score": 0.0, "max_score": 2.5, "status": "failed", "tags": ["failed"], "output": null });
    let expected = json!({
        "score": 8.0, "output": "", "output_format": "text", "test_output_format": "text", "test_name_format": "text",
        "tests": [lost, earned("Problem size-len", 5.0, 15), earned("Problem 3", 3.0, 53)],
    });
    assert_eq!(results, expected);

    workspace.write("one/b.proof", SOLUTION);
    let results = grade(&workspace, &["--format", "gradescope", "one"]).json();
    assert_eq!(
        [&results["score"], &results["output"]],
        [&json!(0.0), &json!("this folder should hold exactly one .proof file")]
    );
}

#[test]
fn a_faulty_assignment_is_refused_at_its_fault() {
    let table = [
        ("(defun f (x) x)", "has no problem"),
        ("Lemma 1: t QED", "neither points nor a proof"),
        ("#|\n; points: 1\n|#\nLemma 1: t QED", "neither points nor a proof"),
        ("; points: five\nLemma 1: t QED", "not a number"),
        ("; points: 1\n(defun f (x) x)", "belong to no statement"),
        ("; points: 1\n; points: 2\nLemma 1: t QED", "belong to no statement"),
        ("; points: 1\nLemma 1: t QED ; points: 2\nLemma 2: t QED", "share a line"),
        ("; points: 1\nLemma a: t QED\n; points: 1\nLemma A: t QED", "also called"),
        ("; points: 1\nLemma 1: (undefined x) QED", "does not accept this"),
        ("(property p (x :nat) (< x 9))\n; points: 1\nLemma 1: t QED", "ACL2s refuses the property `p`"),
    ];
    let workspace = Workspace::new();
    for (assignment, fault) in table {
        workspace.write("hw.proof", assignment);
        let run = grade(&workspace, &["hw.proof"]);
        assert!(
            run.code == 2 && run.stdout.is_empty() && run.stderr.contains(fault),
            "{assignment}: {run:#?}"
        );
    }
}
