//! Gives the build an SBCL of its own, and says how to start it.
//!
//! An image runs only on the very SBCL that saved it. So even the machine's SBCL is copied, lest
//! an upgrade of the system break the prover.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use walkdir::WalkDir;

use super::error::At;
use super::layout::{Layout, remove};
use super::mirror::Mirror;
use super::progress::Progress;
use super::{SetupError, packages, tool};

/// The stack and thread-storage sizes are those of ACL2's own launcher. The heap is in megabytes.
pub const RUNTIME_OPTIONS: &str =
    "--tls-limit 16384 --control-stack-size 64 --dynamic-space-size 8000 --disable-ldb";

const PRINT_PATHS: &str = r#"(format t "~{~a~%~}" (mapcar #'sb-ext:native-namestring
  (list sb-ext:*runtime-pathname* sb-ext:*core-pathname* (sb-int:sbcl-homedir-pathname))))"#;

/// Copies the SBCL that `executable`, which may be a script, starts.
pub fn adopt(executable: &Path, layout: &Layout) -> Result<(), SetupError> {
    let paths = evaluate(Command::new(executable), PRINT_PATHS)?;
    match paths.lines().map(Path::new).collect::<Vec<_>>()[..] {
        [runtime, image, home] => install(runtime, image, home, layout).and_then(|()| try_out(layout)),
        _ => Err(SetupError::NoSbcl {
            reason: format!("{} does not say where its files are", executable.display()),
        }),
    }
}

/// Installs the SBCL that was downloaded, with libraries of its own if the machine's will not do.
pub fn unpack(mirrors: &[Mirror], layout: &Layout, progress: &Progress) -> Result<(), SetupError> {
    let folder = layout.work().join("sbcl-package");
    packages::SBCL.unpack(&folder, layout)?;
    let home = folder.join("usr/lib/sbcl");
    install(&folder.join("usr/bin/sbcl"), &home.join("sbcl.core"), &home, layout)?;
    if try_out(layout).is_ok() {
        return Ok(());
    }
    progress
        .say("SBCL does not run on this system's libraries, so it gets Debian's libc6 and libzstd1 (3 MB).");
    for package in &packages::SBCL_LIBRARIES {
        package.download(mirrors, layout, progress)?;
        package.unpack(&folder, layout)?;
    }
    use_libraries_from(&folder, layout)?;
    try_out(layout)
}

/// Replaces the runtime by a script that starts it through Debian's loader. Unlike
/// `LD_LIBRARY_PATH`, that leaves the programs which SBCL starts with the system's libraries.
fn use_libraries_from(packages: &Path, layout: &Layout) -> Result<(), SetupError> {
    let (libraries, runtime) = (layout.sbcl_home().join("lib"), layout.sbcl_home().join("runtime"));
    for folder in ["lib/x86_64-linux-gnu", "usr/lib/x86_64-linux-gnu"] {
        copy_folder(&packages.join(folder), &libraries)?;
    }
    fs::rename(layout.sbcl(), &runtime).at(&runtime)?;
    let (libraries, runtime) = (libraries.display(), runtime.display());
    // The loader would split the library path at a colon or semicolon in the home's name.
    let script = format!(
        r#"#!/bin/sh
exec "{libraries}/ld-linux-x86-64.so.2" --library-path '$ORIGIN/lib' "{runtime}" "$@"
"#
    );
    tool::write_script(&layout.sbcl(), &script)
}

fn install(runtime: &Path, image: &Path, home: &Path, layout: &Layout) -> Result<(), SetupError> {
    remove(&layout.sbcl_home())?;
    copy_folder(&home.join("contrib"), &layout.sbcl_home().join("contrib"))?;
    for (from, to) in [(runtime, layout.sbcl()), (image, layout.sbcl_image())] {
        remove(&to)?;
        fs::copy(from, to).at(from)?;
    }
    Ok(())
}

fn try_out(layout: &Layout) -> Result<(), SetupError> {
    evaluate(runtime_command(&layout.sbcl_image(), layout), "(require :sb-posix)").map(drop)
}

fn copy_folder(from: &Path, to: &Path) -> Result<(), SetupError> {
    for entry in WalkDir::new(from).follow_links(true) {
        let entry = entry.map_err(std::io::Error::other).at(from)?;
        let inner: PathBuf = entry.path().iter().skip(from.iter().count()).collect();
        if entry.file_type().is_dir() {
            fs::create_dir_all(to.join(inner)).at(to)?;
        } else {
            fs::copy(entry.path(), to.join(inner)).at(entry.path())?;
        }
    }
    Ok(())
}

fn evaluate(mut sbcl: Command, form: &str) -> Result<String, SetupError> {
    let program = PathBuf::from(sbcl.get_program());
    sbcl.args(["--noinform", "--no-sysinit", "--no-userinit", "--non-interactive"]);
    sbcl.args(["--eval", form]);
    tool::output(sbcl).map_err(|error| SetupError::NoSbcl {
        reason: format!("{} does not run here: {error}", program.display()),
    })
}

/// Our SBCL on `image`, untouched by the user's settings.
pub fn command(image: &Path, layout: &Layout) -> Command {
    let mut command = runtime_command(image, layout);
    command.args(["--no-sysinit", "--no-userinit", "--disable-debugger"]);
    command
}

fn runtime_command(image: &Path, layout: &Layout) -> Command {
    let mut command = isolated(&layout.sbcl(), layout);
    command.env("SBCL_HOME", layout.sbcl_home());
    command.env("ACL2_SYSTEM_BOOKS", layout.books());
    command.env("ACL2_SNAPSHOT_INFO", "NONE");
    command.args(RUNTIME_OPTIONS.split(' '));
    command.arg("--core").arg(image);
    command
}

/// `program` in the build's folder, with none of the user's environment.
pub fn isolated(program: &Path, layout: &Layout) -> Command {
    let mut command = Command::new(program);
    command.current_dir(layout.work()).env_clear();
    command.env("PATH", "/usr/bin:/bin").env("HOME", layout.work());
    command.env("ACL2_CUSTOMIZATION", "NONE");
    command
}
