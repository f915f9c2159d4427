//! Guards: what a step may rest on, and what a contract completion may add.

use std::fs;

use crate::support::{Workspace, assert_marked, project, project_files};

#[test]
fn each_fixture_gets_the_diagnostics_that_it_marks() {
    for fixture in project_files("tests/fixtures/guards", "proof") {
        let text = fs::read_to_string(fixture).unwrap();
        assert_marked(&text, &Workspace::new().check(&text, &[]));
    }
}

#[test]
fn a_completion_that_adds_what_the_guards_ask_for_is_certified() {
    let workspace = Workspace::new();
    workspace.write("completed.proof", include_str!("../fixtures/guards/completed.proof"));
    let run = workspace.run(["certify", "completed.proof"]);
    assert_eq!(run.code, 0, "{run:#?}");
}

/// The first release of calcert made this certificate.
#[test]
fn a_certificate_whose_completion_assumes_its_conclusion_is_rejected() {
    let certificate = project("tests/fixtures/guards/assumes-conclusion.calcert");
    let run = Workspace::new().run(["verify".as_ref(), certificate.as_os_str()]);
    assert!(run.code == 1 && run.stdout.contains("no guard asks for: (< n 5)"), "{run:#?}");
}
