//! Runs the programs that the build is made of, each with its output in a log.

use std::fs::{self, File, Permissions};
use std::io::{self, Seek, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::{Command, Stdio};

use super::SetupError;
use super::error::At;
use super::layout::remove;
use crate::interrupt;

const TAIL_LINES: usize = 12;
const TAIL_COLUMNS: usize = 200;
/// What follows this in a log would crowd out the error before it.
const SBCL_BACKTRACE: &str = "Backtrace for:";

/// Runs `command` to its end on `input`, and wants it to exit with 0.
fn run(mut command: Command, input: &str, log: &Path) -> Result<(), SetupError> {
    let program = command.get_program().to_owned();
    let output = File::create(log).at(log)?;
    command.stdin(as_file(input).at(std::env::temp_dir())?);
    command.stdout(output.try_clone().at(log)?).stderr(output);
    let (mut child, _registration) = interrupt::spawn(command).at(&program)?;
    match child.wait().at(&program)? {
        status if status.success() => Ok(()),
        status => Err(failure(status.to_string(), log)),
    }
}

/// Like [`run`], and wants a new `product` too, since ACL2 can exit with 0 after a failure.
pub fn make(product: &Path, command: Command, input: &str, log: &Path) -> Result<(), SetupError> {
    remove(product)?;
    run(command, input, log)?;
    if product.exists() { Ok(()) } else { Err(failure(format!("it left no {}", product.display()), log)) }
}

/// What `command` prints, if it succeeds.
pub fn output(mut command: Command) -> io::Result<String> {
    command.stdin(Stdio::null());
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let (child, _registration) = interrupt::spawn(command)?;
    let output = child.wait_with_output()?;
    if output.status.success() {
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    } else {
        let complaint = String::from_utf8_lossy(&output.stderr);
        Err(io::Error::other(format!("{} ({})", complaint.trim(), output.status)))
    }
}

pub fn write_script(path: &Path, text: &str) -> Result<(), SetupError> {
    fs::write(path, text).and_then(|()| fs::set_permissions(path, Permissions::from_mode(0o755))).at(path)
}

fn as_file(text: &str) -> io::Result<File> {
    let mut file = tempfile::tempfile()?;
    file.write_all(text.as_bytes())?;
    file.rewind()?;
    Ok(file)
}

fn failure(outcome: String, log: &Path) -> SetupError {
    let bytes = fs::read(log).unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes);
    let lines: Vec<_> = text
        .lines()
        .take_while(|line| !line.starts_with(SBCL_BACKTRACE))
        .filter(|line| !line.is_empty())
        .map(|line| format!("  {line:.TAIL_COLUMNS$}"))
        .collect();
    let tail = &lines[lines.len().saturating_sub(TAIL_LINES)..];
    SetupError::StepFailed { outcome, log: log.to_owned(), tail: tail.join("\n") }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn failure_of(script: &str) -> String {
        let folder = tempfile::tempdir().unwrap();
        let product = folder.path().join("product");
        fs::write(&product, "from an interrupted attempt").unwrap();
        let result = make(&product, Command::new("sh"), script, &folder.path().join("log"));
        result.unwrap_err().to_string()
    }

    #[test]
    fn an_old_product_and_an_exit_with_zero_are_not_success() {
        assert!(failure_of("exit 0").contains("it left no"));
    }

    #[test]
    fn a_failure_shows_the_error_before_the_backtrace() {
        let message = failure_of("echo the cause; echo Backtrace for: main; seq 50; exit 1");
        assert!(message.contains("ends:\n  the cause\nRun"), "{message}");
    }
}
