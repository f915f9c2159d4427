//! A folder to work in, and the binary with a cache of its own.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_calcert");

/// A path in the repository.
pub fn project(path: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files with this extension under a folder of the repository, in the order of their names.
pub fn project_files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(project(folder)).sort_by_file_name().into_iter();
    let paths = entries.map(|entry| entry.unwrap().into_path());
    let files: Vec<_> = paths.filter(|path| path.extension().is_some_and(|it| it == extension)).collect();
    assert!(!files.is_empty(), "there is no .{extension} file under {folder}");
    files
}

/// The real ACL2s, which is built first if there is none.
pub fn prover() -> &'static Path {
    static PROVER: OnceLock<PathBuf> = OnceLock::new();
    PROVER.get_or_init(|| {
        let setup = Run::of(Command::new(BINARY).arg("setup").env("CALCERT_ARCHIVE", "none"));
        assert_eq!(setup.code, 0, "these tests need ACL2s:\n{}", setup.stderr);
        setup.stdout.lines().last().unwrap().into()
    })
}

pub struct Workspace(TempDir);

impl Workspace {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    /// calcert, to be run in this folder.
    pub fn command(&self) -> Command {
        let mut command = Command::new(BINARY);
        command.current_dir(&self.0).env("ACL2S_EXE", prover()).env("CALCERT_HOME", self.path("home"));
        command
    }

    pub fn run(&self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Run {
        Run::of(self.command().args(arguments))
    }

    /// `check --json` of this text.
    pub fn check(&self, text: &str, flags: &[&str]) -> Run {
        self.write("input.proof", text);
        self.run([&["check", "--json", "input.proof"], flags].concat())
    }
}

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            code: output.status.code().unwrap_or(-1),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }
}

/// Holds the report of `check --json` against the comments `; error: CODE` and `; warning: CODE`
/// in the text: each diagnostic starts on a line that is marked so, and each mark has one.
pub fn assert_marked(text: &str, run: &Run) {
    let marks = (1..).zip(text.lines()).filter_map(|(number, line): (u64, _)| {
        let mark = ["; error: ", "; warning: "].iter().find_map(|sign| line.find(sign))?;
        Some(format!("{number}: {}", &line[mark + 2..]))
    });
    let report = run.json();
    let describe = |it: &Value| {
        format!("{}: {}: {}", it["line"], it["severity"].as_str().unwrap(), it["code"].as_str().unwrap())
    };
    let diagnostics = report["diagnostics"].as_array().unwrap();
    assert_eq!(Vec::from_iter(diagnostics.iter().map(describe)), Vec::from_iter(marks), "{text}\n{report:#}");
    assert!(
        diagnostics.iter().all(|it| it["help"].is_string()),
        "each diagnostic has a next step: {report:#}"
    );
}
