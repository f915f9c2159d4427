//! Large and deep input gets a verdict or a clear error.

use std::os::unix::process::CommandExt;

use crate::support::{Run, Workspace};

#[test]
fn a_long_list_in_a_definition_is_certified_and_verified() {
    let text = format!(
        "(defun many (x) (list {}))\nLemma same: (equal (many x) (many x))\nGoal: (equal (many x) (many x))\nQED",
        "x ".repeat(2000)
    );
    let workspace = Workspace::new();
    workspace.write("a.proof", text);
    for command in [&["certify", "a.proof", "-o", "a.calcert"][..], &["verify", "a.calcert"]] {
        let run = workspace.run(command);
        assert_eq!(run.code, 0, "{run:?}");
    }
}

#[test]
fn refusals_are_not_listed_without_end() {
    let run = Workspace::new().check(&"(ld)\n".repeat(10_500), &["--syntax-only"]);
    let report = run.json();
    let diagnostics = report["diagnostics"].as_array().unwrap();
    assert_eq!((run.code, diagnostics.len()), (1, 10_001));
    assert_eq!(diagnostics[10_000]["code"], "too-many-errors");
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_is_an_error() {
    let workspace = Workspace::new();
    workspace.write("a.proof", format!("(f {})", ("'".repeat(400) + "a ").repeat(20_000)));
    let mut command = workspace.command();
    let cap = libc::rlimit { rlim_cur: 500 << 20, rlim_max: 500 << 20 };
    // SAFETY: between fork and exec the closure makes one system call and allocates nothing.
    unsafe {
        command.pre_exec(move || match libc::setrlimit(libc::RLIMIT_AS, &cap) {
            0 => Ok(()),
            _ => Err(std::io::Error::last_os_error()),
        })
    };
    let run = Run::of(command.args(["check", "--syntax-only", "a.proof"]));
    assert!(run.code == 4 && run.stderr.starts_with("error: out of memory"), "{run:?}");
}
