//! Measurements on real proof files.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::measure::{Bench, median, row, time, time_script};

const REPEATS: usize = 3;

/// The file without its proofs, as a script for ACL2s.
fn own_forms(bench: &Bench, file: &Path) -> String {
    let report: Value =
        serde_json::from_str(&time(&mut bench.calcert("check --syntax-only --json", file)).stdout).unwrap();
    let lines = |proof: &Value| proof["line"].as_u64().unwrap()..=proof["end_line"].as_u64().unwrap();
    let proofs: Vec<_> = report["proofs"].as_array().unwrap().iter().map(lines).collect();
    let text = fs::read_to_string(file).unwrap();
    let forms =
        (1..).zip(text.lines()).filter(|(number, _)| !proofs.iter().any(|proof| proof.contains(number)));
    let forms: Vec<_> = forms.map(|(_, line)| line).collect();
    format!(
        "(acl2s-defaults :set testing-enabled nil)\n{}\n(cw \"~%~s0~s1~%\" \"AT THE \" \"END\")\n",
        forms.join("\n")
    )
}

/// Ours and the floor take turns on each file, so that a change in the machine's load hits both.
pub fn cold_check(bench: &Bench) {
    let (mut floor, mut ours) = (0.0, 0.0);
    for file in &bench.accepted {
        let script = bench.write("floor.lsp", &own_forms(bench, file));
        let both = |_| {
            let admitted = time_script(&bench.acl2s, &script);
            assert!(
                admitted.stdout.contains("AT THE END") && !admitted.stdout.contains("FAILED **"),
                "{}",
                file.display()
            );
            (admitted.seconds, time(&mut bench.calcert("check --no-cache", file)).accepted().seconds)
        };
        let (floors, checks): (Vec<_>, Vec<_>) = (0..REPEATS).map(both).unzip();
        let (its_floor, its_check) = (median(floors), median(checks));
        eprintln!("{its_floor:6.2} s {its_check:6.2} s  {}", file.display());
        (floor, ours) = (floor + its_floor, ours + its_check);
    }
    let work = format!("`check --no-cache`, file by file, over {} files", bench.accepted.len());
    row(&work, "1.25 × the floor", &format!("{:.2} × ({ours:.1} s against {floor:.1} s)", ours / floor));
}

pub fn edited_check(bench: &Bench) {
    let (text, edits) = bench.edits(5);
    let check = |text: &String| {
        time(&mut bench.calcert("check", bench.write("edited.proof", text))).accepted().seconds
    };
    let cold = median((0..REPEATS).map(|_| {
        bench.clear_cache();
        check(&text)
    }));
    let edited = median(edits.iter().map(check));
    let measured = format!("{:.2} × ({edited:.2} s against {cold:.1} s)", edited / cold);
    row("`check` after editing one step of `qsort=isort`", "0.15 × its cold check", &measured);

    // A prover needs a temporary folder, so this succeeds only if none starts.
    let unchanged =
        time(bench.calcert("check", bench.write("edited.proof", &text)).env("TMPDIR", "/nonexistent"))
            .accepted();
    row(
        "`check` of that file, unchanged",
        "no prover starts",
        &format!("none starts ({:.2} s)", unchanged.seconds),
    );
}

/// Plain ACL2 is slow to load ACL2s, so it replays only the book whose `verify` is the median.
pub fn verify(bench: &Bench) {
    let certify_and_verify = |(index, file)| {
        time(&mut bench.calcert(&format!("certify -o {index}.calcert"), file)).accepted();
        (time(&mut bench.calcert("verify", format!("{index}.calcert"))).accepted().seconds, index)
    };
    let mut times: Vec<(f64, usize)> = bench.accepted.iter().enumerate().map(certify_and_verify).collect();
    times.sort_by(|one, other| one.0.total_cmp(&other.0));
    let (ours, index) = times[times.len() / 2];
    time(&mut bench.calcert(&format!("extract {index}.calcert"), "replay")).accepted();
    let plain = time_script(&bench.acl2, &bench.path("replay/replay.lsp")).seconds;
    assert!(bench.path("replay/book.cert").exists(), "plain ACL2 did not certify the book");
    let measured = format!("{:.3} × ({ours:.2} s against {plain:.1} s)", ours / plain);
    row("`verify`, median", "0.1 × a replay in plain ACL2", &measured);
}

/// The text with `{ ? }` for each list of hints, and how many there are. Comments are left out.
pub fn without_hints(text: &str) -> (String, usize) {
    let (mut rest, mut blanked, mut depth) = (text, String::new(), 0);
    while let Some(first) = rest.chars().next() {
        let through = |end: char| rest.find(end).map_or(rest.len(), |index| index + 1);
        let (length, kept) = match first {
            _ if rest.starts_with("#|") || depth > 0 && rest.starts_with("|#") => {
                depth += if first == '#' { 1 } else { -1 };
                (2, "")
            }
            _ if depth > 0 => (first.len_utf8(), ""),
            ';' => (through('\n'), "\n"),
            '{' => (through('}'), "{ ? }"),
            _ => (first.len_utf8(), &rest[..first.len_utf8()]),
        };
        blanked += kept;
        rest = &rest[length..];
    }
    let count = blanked.matches("{ ? }").count();
    (blanked, count)
}

pub fn recovered_hints(bench: &Bench) {
    let (mut all, mut left) = (0, 0);
    for file in &bench.accepted {
        let (blanked, holes) = without_hints(&fs::read_to_string(file).unwrap());
        let filled = time(&mut bench.calcert("fill", bench.write("blanked.proof", &blanked))).stdout;
        let report = time(&mut bench.calcert("check --json", bench.write("filled.proof", &filled))).stdout;
        let report: Value = serde_json::from_str(&report).unwrap();
        let errors =
            report["diagnostics"].as_array().unwrap().iter().filter(|it| it["severity"] == "error").count();
        assert_eq!(
            errors,
            filled.matches("{ ? }").count(),
            "`check` refuses what `fill` wrote for {}",
            file.display()
        );
        eprintln!("{errors:3} of {holes:3} left  {}", file.display());
        (all, left) = (all + holes, left + errors);
    }
    let measured = format!("{:.1}% ({} of {all})", 100.0 * (all - left) as f64 / all as f64, all - left);
    row("Blanked hints that `fill` recovers", "95%", &measured);
}
