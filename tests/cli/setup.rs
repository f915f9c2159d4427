//! How `calcert setup` finds a prover, and how its build starts, fails and stops. The only mirrors
//! here are the tests' own, so no test builds ACL2s in its private home or reaches Debian's archive.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tempfile::TempDir;
use walkdir::WalkDir;

use crate::support::{BINARY, prover};

const UNDECIDED: i32 = 4;
const HASH_OF_ABC: &str = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

/// A home, a PATH entry and an apt configuration of the test's own. apt has never been updated.
struct Machine(TempDir);

impl Machine {
    fn new() -> Self {
        let machine = Self(tempfile::tempdir().unwrap());
        let apt = machine.path("apt");
        fs::create_dir_all(apt.join("apt.conf.d")).unwrap();
        let settings = format!("Dir::Etc {apt:?};\nDir::State::Lists {apt:?};\n");
        machine.write("apt/apt.conf", &settings);
        machine
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        path
    }

    /// A script that starts the real prover.
    fn add_prover(&self, name: &str, preamble: &str) -> PathBuf {
        let script = format!("#!/bin/sh\n{preamble}\nexec \"{}\" \"$@\"\n", prover().display());
        let path = self.write(name, &script);
        fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).unwrap();
        path
    }

    /// What set-up takes for its own finished build.
    fn add_build(&self) -> PathBuf {
        let image = self.write("home/acl2s-8.6/acl2s.core", "");
        self.add_prover("home/acl2s-8.6/bin/acl2s", &format!("image={image:?}"))
    }

    fn use_mirror(&self, address: &str) {
        self.write("apt/sources.list", &format!("deb {address} bookworm main\n"));
    }

    fn calcert(&self) -> Command {
        let mut command = Command::new(BINARY);
        command.current_dir(self.0.path()).env_clear();
        command.env("PATH", format!("{}:/usr/bin:/bin", self.path("bin").display()));
        command.env("CALCERT_HOME", self.path("home"));
        command.env("CALCERT_ARCHIVE", "none");
        command.env("APT_CONFIG", self.path("apt/apt.conf"));
        command
    }

    fn setup(&self) -> Command {
        let mut command = self.calcert();
        command.arg("setup");
        command
    }

    fn has_a_package(&self) -> bool {
        let mut entries = WalkDir::new(self.path("home")).into_iter().flatten();
        entries.any(|entry| entry.path().extension().is_some_and(|it| it == "deb"))
    }
}

/// A server on loopback, which also plays a proxy's tunnel to itself.
struct Server {
    address: String,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Server {
    /// `answer` is given the request's line, and how often it came before. It gives a status, and
    /// any headers. The body is always `abc`.
    fn start(answer: fn(&str, usize) -> &'static str) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}", listener.local_addr().unwrap());
        let server = Self { address, requests: Arc::default() };
        let requests = Arc::clone(&server.requests);
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let mut lines = BufReader::new(&stream).lines().map_while(Result::ok);
                while let Some(request) = lines.next() {
                    lines.find(String::is_empty);
                    let mut requests = requests.lock().unwrap();
                    let status = answer(&request, requests.iter().filter(|it| **it == request).count());
                    requests.push(request.clone());
                    if request.starts_with("CONNECT") {
                        let _ = (&stream).write_all(b"HTTP/1.1 200 OK\r\n\r\n");
                        continue;
                    }
                    let rest = "Connection: close\r\nContent-Length: 3\r\n\r\nabc";
                    let _ = (&stream).write_all(format!("HTTP/1.1 {status}\r\n{rest}").as_bytes());
                    break;
                }
            }
        });
        server
    }

    fn requests_with(&self, text: &str) -> Vec<String> {
        self.requests.lock().unwrap().iter().filter(|request| request.contains(text)).cloned().collect()
    }
}

fn printed_path(output: Output) -> PathBuf {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8(output.stdout).unwrap();
    text.lines().last().unwrap().into()
}

fn assert_fails_saying(command: &mut Command, phrases: &[&str]) {
    let output = command.output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(UNDECIDED), "{message}");
    assert_eq!(String::from_utf8_lossy(&output.stdout), "");
    for phrase in phrases {
        assert!(message.contains(phrase), "no {phrase:?} in:\n{message}");
    }
}

#[test]
fn each_place_to_look_wins_over_those_after_it() {
    let machine = Machine::new();
    let found = |command: &mut Command| printed_path(command.output().unwrap());

    let on_path = machine.add_prover("bin/acl2s", "");
    assert_eq!(found(&mut machine.setup()), on_path);

    let built = machine.add_build();
    assert_eq!(found(&mut machine.setup()), built);

    let mut command = machine.setup();
    let from_environment = machine.add_prover("from-environment", "");
    assert_eq!(found(command.env("ACL2S_EXE", &from_environment)), from_environment);

    let from_flag = machine.add_prover("from-flag", "");
    assert_eq!(found(command.arg("--acl2s").arg(&from_flag)), from_flag);
}

#[test]
fn a_build_that_lost_its_image_is_passed_over() {
    let machine = Machine::new();
    let on_path = machine.add_prover("bin/acl2s", "");
    machine.add_build();
    fs::remove_file(machine.path("home/acl2s-8.6/acl2s.core")).unwrap();
    assert_eq!(printed_path(machine.setup().output().unwrap()), on_path);
}

#[test]
fn a_wrong_path_is_an_error_even_with_another_prover_at_hand() {
    let machine = Machine::new();
    machine.add_prover("bin/acl2s", "");
    machine.write("plain", "");
    for (path, problem) in
        [("absent", "does not exist"), ("plain", "is not executable"), ("bin", "is a folder")]
    {
        assert_fails_saying(machine.setup().args(["--acl2s", path]), &["--acl2s", problem]);
        assert_fails_saying(machine.setup().env("ACL2S_EXE", path), &["ACL2S_EXE", problem]);
    }
}

#[test]
fn no_setup_forbids_the_build() {
    let machine = Machine::new();
    let phrases = ["--no-setup", "calcert setup"];
    assert_fails_saying(machine.setup().arg("--no-setup"), &phrases);
    assert!(!machine.path("home").exists());
}

#[test]
fn with_nowhere_to_download_from_it_says_how_to_bring_a_prover() {
    let machine = Machine::new();
    machine.write("apt/sources.list", "deb file:/ubuntu noble main\n");
    let phrases = ["no Debian mirror", "CALCERT_MIRROR", "ACL2S-INSTALLATION", "ACL2S_EXE"];
    assert_fails_saying(&mut machine.setup(), &phrases);
}

#[test]
fn without_apt_the_archive_is_asked() {
    let (machine, server) = (Machine::new(), Server::start(|_, _| "200 OK"));
    let mut command = machine.setup();
    command.env("PATH", machine.path("bin")).env("CALCERT_ARCHIVE", &server.address);
    assert_fails_saying(&mut command, &["sbcl 2.2.9-1", HASH_OF_ABC]);
    assert_eq!(server.requests_with("GET /pool/main/a/acl2/acl2-source_8.6%2Bdfsg-2_all.deb ").len(), 1);
}

#[test]
fn the_chosen_mirror_comes_first_and_the_archive_last() {
    let machine = Machine::new();
    let server = Server::start(|request, _| if request.contains("/chosen/") { "200 OK" } else { "404 No" });
    let mut command = machine.setup();
    command.env("CALCERT_MIRROR", format!("{}/chosen/", server.address));
    command.env("CALCERT_ARCHIVE", format!("{}/archive", server.address));
    machine.use_mirror(&format!("{}/debian", server.address));
    assert_fails_saying(&mut command, &[HASH_OF_ABC, "/archive: http status: 404"]);

    let requests = server.requests_with("acl2-source_");
    let mut asked: Vec<_> = requests.iter().filter_map(|request| request.split('/').nth(1)).collect();
    asked.dedup();
    let has_apt = std::path::Path::new("/usr/lib/apt/apt-helper").exists();
    assert_eq!(asked.join(" "), if has_apt { "chosen debian archive" } else { "chosen archive" });
}

#[test]
fn a_busy_server_is_asked_again_and_a_redirection_is_followed() {
    let server = Server::start(|request, times_before| match (request.contains("/pool/"), times_before) {
        (true, 0) => "503 Busy",
        (true, _) => "302 Found\r\nLocation: /file",
        (false, _) => "200 OK",
    });
    assert_fails_saying(Machine::new().setup().env("CALCERT_ARCHIVE", &server.address), &[HASH_OF_ABC]);
}

#[test]
fn the_proxy_variables_are_honoured() {
    let mirror = Server::start(|_, _| "404 No");
    for (variable, exempt, is_used) in [
        ("http_proxy", "", true),
        ("ALL_PROXY", "", true),
        ("https_proxy", "", false),
        ("http_proxy", "127.0.0.1", false),
    ] {
        let (machine, proxy) = (Machine::new(), Server::start(|_, _| "200 OK"));
        let mut command = machine.setup();
        command.env("CALCERT_MIRROR", &mirror.address).env(variable, &proxy.address).env("no_proxy", exempt);
        assert_fails_saying(&mut command, &[if is_used { HASH_OF_ABC } else { "status: 404" }]);
    }
}

#[test]
fn a_malformed_mirror_or_proxy_is_named() {
    let (machine, mirror) = (Machine::new(), Server::start(|_, _| "404 No"));
    assert_fails_saying(machine.setup().env("CALCERT_MIRROR", "a b"), &["a b: not an http:"]);
    let mut command = machine.setup();
    command.env("CALCERT_MIRROR", &mirror.address).env("http_proxy", "a b");
    assert_fails_saying(&mut command, &["http_proxy is not the address of a proxy"]);
}

#[test]
fn a_home_that_the_launcher_cannot_name_is_refused() {
    let machine = Machine::new();
    for name in ["a\"b", "a$b", "a*b", "é"] {
        let home = machine.path(name);
        assert_fails_saying(machine.setup().env("CALCERT_HOME", &home), &["plainer path"]);
        assert!(!home.exists());
    }
}

#[test]
fn a_mirror_that_dropped_the_version_is_explained() {
    let machine = Machine::new();
    let mirror = format!("file:{}", machine.path("empty").display());
    let phrases = ["It will download", "cannot download", "archive or snapshot"];
    assert_fails_saying(machine.setup().env("CALCERT_MIRROR", mirror), &phrases);
}

#[test]
fn a_package_with_the_wrong_hash_is_discarded() {
    let machine = Machine::new();
    for name in ["source", "books-source", "books-certs"] {
        machine.write(&format!("debian/pool/main/a/acl2/acl2-{name}_8.6+dfsg-2_all.deb"), "abc");
    }
    machine.write("debian/pool/main/s/sbcl/sbcl_2.2.9-1_amd64.deb", "abc");
    let mirror = format!("file://{}", machine.path("debian").display());
    let phrases = ["not the file that calcert pins", HASH_OF_ABC];
    assert_fails_saying(machine.setup().env("CALCERT_MIRROR", mirror), &phrases);
    assert!(!machine.has_a_package());
}

#[test]
fn a_second_process_waits_and_then_uses_the_first_one_s_build() {
    let machine = Machine::new();
    let lock = File::create(machine.write("home/setup.lock", "")).unwrap();
    lock.lock().unwrap();
    let mut command = machine.setup();
    let mut second = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut messages = BufReader::new(second.stderr.take().unwrap()).lines();
    assert!(messages.next().unwrap().unwrap().starts_with("Waiting for another calcert"));

    let built = machine.add_build();
    lock.unlock().unwrap();
    assert_eq!(printed_path(second.wait_with_output().unwrap()), built);
}

#[test]
fn a_signal_stops_the_download_and_leaves_no_partial_file() {
    for signal in [libc::SIGINT, libc::SIGTERM] {
        let machine = Machine::new();
        let mirror = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}/debian", mirror.local_addr().unwrap());
        let mut setup = machine.setup().env("CALCERT_MIRROR", address).stderr(Stdio::null()).spawn().unwrap();

        let mut download = None;
        mirror.set_nonblocking(true).unwrap();
        wait_until(|| {
            download = mirror.accept().ok();
            download.is_some()
        });
        let (mut download, _) = download.unwrap();
        download.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 1000\r\n\r\nsome").unwrap();
        wait_until(|| machine.has_a_package());
        // SAFETY: no memory is involved, and the process is this test's own child.
        unsafe { libc::kill(setup.id().cast_signed(), signal) };

        assert_eq!(setup.wait().unwrap().code(), Some(130));
        assert!(!machine.has_a_package());
        download.set_read_timeout(Some(Duration::from_secs(10))).unwrap();
        let ending = download.read_to_end(&mut Vec::new()).map_err(|error| error.kind());
        assert_ne!(ending, Err(std::io::ErrorKind::WouldBlock), "the downloader lives on");
    }
}

fn wait_until(mut holds: impl FnMut() -> bool) {
    for _ in 0..3000 {
        if holds() {
            return;
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    panic!("waited a minute in vain");
}
