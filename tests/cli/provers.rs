//! ACL2s as people have it: under another version, with parts missing, or installed outside /usr.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::Command;

use crate::support::{Run, Workspace, prover};

const PROOF: &str = "Lemma same: (equal (car (cons a b)) a) Goal: (equal (car (cons a b)) a)
    Proof: (car (cons a b)) == { cons axioms } a QED";

fn executable(workspace: &Workspace, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    let path = workspace.write(name, content);
    fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).unwrap();
    path
}

/// The real prover, after these shell commands.
fn wrap(workspace: &Workspace, commands: &str) {
    executable(workspace, "acl2s", format!("#!/bin/sh\n{commands}\nexec {:?}\n", prover()));
    workspace.write("a.proof", PROOF);
}

/// `calcert setup` on the real prover, after this raw Lisp.
fn setup_after(lisp: &str) -> Run {
    let workspace = Workspace::new();
    wrap(&workspace, &format!("{{ echo ':q (in-package \"ACL2\") {lisp}'; cat; }} >changed\nexec <changed"));
    workspace.run(["setup", "--acl2s", "./acl2s"])
}

#[test]
fn a_prover_is_judged_by_what_it_has() {
    let renamed = setup_after(r#"(f-put-global (quote acl2-version) "ACL2 Version 8.5" *the-live-state*)"#);
    assert!(renamed.code == 0 && renamed.stdout.contains("ACL2s 8.5"), "{renamed:#?}");

    let table = [
        (r#"(unintern (quote defdata::is-type-predicate) "DEFDATA")"#, "lacks `is-type-predicate`"),
        ("(fmakunbound (quote ccg-add-zp-ccm))", "cannot guard this ACL2s"),
    ];
    for (change, reason) in table {
        let run = setup_after(change);
        assert!(run.code == 4 && run.stderr.contains(reason) && run.stderr.contains("8.7"), "{run:#?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_sandbox_is_named_when_it_is_at_fault_and_can_be_left_out() {
    let workspace = Workspace::new();
    wrap(&workspace, &format!("echo started >>{:?} || exit", workspace.path("starts.log")));
    for command in [&["certify", "a.proof", "-o", "a.calcert"][..], &["verify", "a.calcert"], &["setup"]] {
        let run = |flags: &[&str]| workspace.run([command, &["--acl2s", "./acl2s"], flags].concat());
        let confined = run(&[]);
        let text = format!("{}{}", confined.stdout, confined.stderr);
        assert_eq!(confined.code, 4, "{text}");
        assert!(
            ["not in the sandbox", "starts.log", "--no-sandbox"].iter().all(|it| text.contains(it)),
            "{text}"
        );
        let unconfined = run(&["--no-sandbox"]);
        assert_eq!(unconfined.code, 0, "{unconfined:#?}");
    }
}

#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64", target_env = "gnu"))]
fn a_lisp_and_a_tool_with_a_loader_of_their_own_run_confined() {
    const LOADER: &str = "/lib64/ld-linux-x86-64.so.2";
    let workspace = Workspace::new();
    // The new name must fit where the old one is.
    let folder = tempfile::tempdir_in("/tmp").unwrap();
    let relocate = |program: &str, name: &str| {
        let loader = folder.path().join(name);
        fs::copy(LOADER, &loader).unwrap();
        let mut bytes = fs::read(program).unwrap();
        let start = bytes.windows(LOADER.len()).position(|it| it == LOADER.as_bytes()).unwrap();
        let padded = format!("{:\0<1$}", loader.to_str().unwrap(), LOADER.len());
        bytes[start..][..LOADER.len()].copy_from_slice(padded.as_bytes());
        executable(&workspace, &format!("prefix/{name}"), bytes)
    };
    let query = workspace.write(
        "query",
        r#":q (format t "~%FILE ~a~%FILE ~a~%FILE ~a~%" sb-ext:*runtime-pathname*
        sb-ext:*core-pathname* (acl2::system-books-dir acl2::*the-live-state*))"#,
    );
    let answer = Run::of(Command::new(prover()).stdin(fs::File::open(query).unwrap())).stdout;
    let files: Vec<_> = answer.lines().filter_map(|line| line.strip_prefix("FILE ")).collect();
    let [runtime, core, books] = files[..] else { panic!("{answer}") };
    let lisp = relocate(runtime, "lisp");
    relocate("/bin/true", "tool");
    let launcher = format!(
        "#!/bin/sh\ntool || exit\nACL2_SYSTEM_BOOKS={books:?} exec {lisp:?} --tls-limit 16384 --control-stack-size 64 \
         --dynamic-space-size 8000 --core {core:?} --no-sysinit --no-userinit --eval '(acl2::sbcl-restart)'\n"
    );
    executable(&workspace, "acl2s", launcher);
    workspace.write("a.proof", PROOF);

    let search = format!("{}:/usr/bin:/bin", workspace.path("prefix").display());
    assert_eq!(workspace.run(["certify", "a.proof", "-o", "a.calcert"]).code, 0);
    let arguments = ["verify", "a.calcert", "--json", "--acl2s", "./acl2s"];
    let run = Run::of(workspace.command().env("PATH", search).args(arguments));
    assert!(run.code == 0 && run.json()["sandboxed"] == true, "{run:#?}");
}
