//! Each erratum against the false files of `tests/fixtures/errata`, and the true ones nearby.

use std::collections::BTreeSet;
use std::path::PathBuf;

use rayon::prelude::*;

use super::*;
use crate::check::{Checked, Checker, Options, Settings};

const MANUAL: &str = include_str!("../../../docs/errata.md");

fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let files: Vec<_> = paths.filter(|path| path.extension().is_some_and(|it| it == extension)).collect();
    assert!(!files.is_empty(), "{folder}");
    files
}

fn erratum_names() -> BTreeSet<String> {
    let texts =
        files_in("acl2-books/errata", "lisp").into_iter().map(|path| fs::read_to_string(path).unwrap());
    let names_in = |text: String| {
        let starts = text.lines().filter_map(|line| line.strip_prefix("(define-erratum "));
        starts.map(|rest| rest.split_whitespace().next().unwrap().to_owned()).collect::<Vec<_>>()
    };
    texts.flat_map(names_in).collect()
}

/// A fixture is called `ERRATUM.proof` or `ERRATUM.CASE.proof`.
fn erratum_of(fixture: &Path) -> String {
    fixture.file_name().unwrap().to_str().unwrap().split('.').next().unwrap().to_owned()
}

fn checked(path: &Path, errata: Errata) -> Checked {
    let options = Options { strict: false, lint: false, log: false, instances: true, step_limit: 1_000_000 };
    let settings = Settings { options, jobs: 1, timeout: LIMITS.timeout, cache: None };
    let source = Source::new(path.display().to_string(), fs::read_to_string(path).unwrap());
    Checker::new(test_prover().with(errata), settings).check(&source, None)
}

#[test]
fn each_erratum_has_a_fixture_and_a_row_in_the_manual() {
    let fixtures = files_in("tests/fixtures/errata", "proof");
    assert_eq!(erratum_names(), fixtures.iter().map(|path| erratum_of(path)).collect());
    let rows = MANUAL.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    assert_eq!(erratum_names(), rows.map(str::to_owned).collect());
}

/// A later ACL2 has mended some of the bugs itself, and then the file is rejected either way.
#[test]
fn without_its_erratum_a_false_file_is_proved() {
    let is_8_6 = honest().manifest().acl2_version == "8.6";
    let still_refused = erratum_names().into_par_iter().filter(|name| {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/fixtures/errata/{name}.proof"));
        checked(&path, Errata::AllBut(name.clone())).report.verdict != Verdict::Proved
    });
    let still_refused: Vec<_> = still_refused.collect();
    assert!(still_refused.len() <= if is_8_6 { 0 } else { erratum_names().len() / 2 }, "{still_refused:?}");
}

#[test]
fn true_theorems_nearby_are_certified() {
    files_in("tests/fixtures/errata/true", "proof").into_par_iter().for_each(|path| {
        let sealed = checked(&path, Errata::All).certify(&test_prover(), &fs::read(&path).unwrap());
        let report = sealed.map_or_else(|report| *report, |sealed| sealed.report);
        assert_eq!(report.verdict, Verdict::Proved, "{}", report.render(false));
    });
}

/// On each certificate that the first release gave to a false theorem.
fn verdicts_on_false_certificates(errata: Errata) -> Vec<Report> {
    let prover = test_prover().with(errata);
    let verify = |path: PathBuf| {
        let certificate = Certificate::read(&path).unwrap();
        verify(&prover, &path.display().to_string(), &certificate, LIMITS, &Demands::default())
    };
    files_in("tests/fixtures/certificates/false", "calcert").into_par_iter().map(verify).collect()
}

#[test]
fn released_certificates_of_false_theorems_are_rejected() {
    for report in verdicts_on_false_certificates(Errata::All) {
        assert_eq!(report.verdict, Verdict::Rejected, "{}", report.render(false));
    }
}

#[test]
fn the_second_opinion_alone_refutes_as_many_as_the_manual_says() {
    let reports = verdicts_on_false_certificates(Errata::None);
    let (refuted, others): (Vec<_>, Vec<_>) =
        reports.iter().partition(|report| report.diagnostics.iter().any(|found| found.code == code::REFUTED));
    assert!(refuted.iter().all(|report| report.verdict == Verdict::Rejected));
    let claim = format!("refutes {} of the {}", refuted.len(), reports.len());
    let others: Vec<_> = others.iter().map(|report| (&report.file, report.verdict)).collect();
    assert!(MANUAL.contains(&claim) || honest().manifest().acl2_version != "8.6", "{claim}; not {others:#?}");
}
