//! The certificates that releases have stored. They are frozen, and every release must verify them.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Run, Workspace, project, project_files};

const FOLDER: &str = "tests/fixtures/certificates";
const FORMAT_2_ID: &str = "808108c60ec2f5658a47e21776b5fd0b3116271887e58d856d687d914408897d";

#[test]
fn the_library_of_format_1_verifies_and_its_steps_are_not_certified() {
    let certificates = project_files(&format!("{FOLDER}/format-1"), "calcert");
    let run = Run::of(Workspace::new().command().args(["verify", "--json"]).args(&certificates));
    let reports: Vec<Value> = run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((run.code, reports.len()), (0, 27), "{run:#?}");
    for report in reports {
        let outcome = json!([report["verdict"], report["diagnostics"], report["certificate_format"]]);
        assert_eq!(outcome, json!(["proved", [], 1]), "{report:#}");
    }
}

/// It imports proofs in both forms, with quantifiers and instances of a theory.
#[test]
fn the_frozen_certificate_of_format_2_verifies_with_its_steps() {
    let frozen = project(format!("{FOLDER}/format-2.calcert"));
    let run = Run::of(Workspace::new().command().args(["verify", "--json", "--id", FORMAT_2_ID]).arg(frozen));
    let report = run.json();
    let outcome = json!([run.code, report["certificate_format"], report["steps_certified"]]);
    assert_eq!(outcome, json!([0, 2, true]), "{report:#}");
}

#[test]
fn locked_takes_format_1_of_the_same_source_and_says_how_to_renew_it() {
    let workspace = Workspace::new();
    let [source, stored] = ["proof", "calcert"]
        .map(|extension| fs::read(project(format!("{FOLDER}/format-1.{extension}"))).unwrap());
    workspace.write("a.proof", &source);
    workspace.write("a.calcert", &stored);
    let run = workspace.run(["certify", "a.proof", "--locked"]);
    assert!(run.code == 0 && run.stdout.contains("certify the file again without --locked"), "{run:#?}");
    assert_eq!(fs::read(workspace.path("a.calcert")).unwrap(), stored);

    workspace.write("a.proof", [&source[..], b"; A remark.\n"].concat());
    let run = workspace.run(["certify", "a.proof", "--locked"]);
    assert!(run.code == 1 && run.stdout.contains("stale-certificate"), "{run:#?}");
}
