//! No false file is proved, however the work is shared among provers and whatever the cache holds.

use rayon::prelude::*;

use crate::support::{Workspace, project_files};

#[test]
fn each_file_that_an_erratum_stops_is_rejected() {
    let fixtures = project_files("tests/fixtures/errata", "proof");
    let false_files = fixtures.par_iter().filter(|path| !path.parent().unwrap().ends_with("true"));
    false_files.for_each(|path| {
        let workspace = Workspace::new();
        for flags in [&["--jobs", "1", "--no-cache"][..], &["--jobs", "2"], &["--jobs", "1"]] {
            let run = workspace.run([&["check", path.to_str().unwrap()], flags].concat());
            assert_eq!(run.code, 1, "{path:?} {flags:?}\n{}", run.stdout);
        }
    });
}
