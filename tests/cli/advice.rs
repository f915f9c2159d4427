//! Advice has a budget, and diagnostics do not wait for the end of a check.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::support::Workspace;

const RECURRENCE: &str = include_str!("../../benches/targets/recurrence.proof");

fn lemma(number: usize, hints: &str) -> String {
    let (left, right) = (format!("(car (cons a{number} b))"), format!("a{number}"));
    format!(
        "Lemma l{number}: (== {left} {right})\nGoal: (== {left} {right})\nProof: {left} == {{ {hints} }} {right}\nQED\n"
    )
}

/// The cache has a file for each answer, so it counts the prover's work whatever the machine's load.
#[test]
fn a_costly_search_stops_with_what_it_has_found() {
    let workspace = Workspace::new();
    let answers = || {
        let entries = walkdir::WalkDir::new(workspace.path("home/answers")).into_iter();
        entries.filter(|entry| entry.as_ref().unwrap().file_type().is_file()).count()
    };
    assert_eq!(workspace.check(&RECURRENCE.replace("{ arith }", "{ D1, D2, D3, arith }"), &[]).code, 0);
    let for_mended = answers();
    let report = workspace.check(RECURRENCE, &[]).json();
    assert_eq!(report["diagnostics"][0]["help"], "It goes through if you add `D1`, `D2`, `D3`.");
    assert!(answers() < 3 * for_mended, "{} answers, after {for_mended}", answers());
}

#[test]
fn check_advises_on_the_first_holes_and_fill_on_all() {
    let workspace = Workspace::new();
    let report = workspace.check(&String::from_iter((0..7).map(|number| lemma(number, "?"))), &[]).json();
    assert_eq!(report["diagnostics"][5]["help"], "It goes through with { cons axioms }.");
    assert_eq!(report["diagnostics"][6]["help"], "Run `calcert fill` to search for its hints.");
    assert_eq!(workspace.run(["fill", "input.proof"]).stdout.matches("{ cons axioms }").count(), 7);
}

#[test]
fn fill_finds_a_postulate_that_fits_only_after_unfolding() {
    let workspace = Workspace::new();
    let text = "(encapsulate (((h *) => *) ((w0) => *))
  (local (defun h (y) y))
  (local (defun w0 () nil))
  (defthm h-base (== (h (w0)) (w0)) :rule-classes nil))
(defun k () (declare (xargs :guard t)) (w0))
Lemma hole: (== (h (k)) (k))\nGoal: (== (h (k)) (k))\nProof: (h (k)) == { ? } (k)\nQED\n";
    workspace.write("a.proof", text);
    let run = workspace.run(["fill", "a.proof"]);
    assert_eq!((run.code, run.stdout), (0, text.replace('?', "Def k, Postulate h-base")));
}

#[test]
fn a_diagnostic_is_printed_while_a_later_proof_is_still_being_checked() {
    let workspace = Workspace::new();
    let endless = "(definec spin (n :nat) :nat (if (zp n) 0 (spin (- n 1))))
Lemma long: (== (spin (expt 2 60)) 0)\nGoal: (== (spin (expt 2 60)) 0)\nProof: (spin (expt 2 60)) == { evaluation } 0\nQED\n";
    workspace.write("a.proof", lemma(0, "PL") + endless);
    let arguments = ["check", "--jobs", "1", "--timeout", "100", "a.proof"];
    let mut child = workspace.command().args(arguments).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let help = lines.find(|line| line.contains("help:"));
    std::process::Command::new("kill").args(["-INT", &child.id().to_string()]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(help.unwrap(), "  help: It goes through if you add `cons axioms`.");
}

/// A folder is never reported early. The false property and the use of `l0` each cost a pass.
#[test]
fn early_diagnostics_are_those_of_the_final_report() {
    let workspace = Workspace::new();
    let forms = "(defthm uses (== (car (cons a0 b)) a0) :hints ((\"Goal\" :use l0)) :rule-classes nil)
(property wrong (x :nat) (< 0 x))\n(check= 1 2)\n";
    let text = [&lemma(0, "PL"), &lemma(1, "Def"), forms, &lemma(2, "Lemma wrong"), &lemma(3, "?")].concat();
    workspace.write("only/a.proof", text);
    let early = workspace.run(["check", "--jobs", "2", "only/a.proof"]).stdout;
    assert!(early.matches("error[").count() >= 5, "{early}");
    assert_eq!(early, workspace.run(["check", "only"]).stdout);
}
