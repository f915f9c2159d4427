//! One running ACL2s, and the requests and replies exchanged with it.

use std::collections::BTreeSet;
use std::fs::{self, Permissions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::compiled::Modules;
use super::process::{KillHandle, Process, from_latin1};
use super::sandbox::{Sandbox, SandboxMode};
use super::{BASE, Prover, ProverError, access, installation};
use crate::interrupt::{self, Temporary};
use crate::sexp::{self, Sexp};

const START: &str = include_str!("../../acl2-books/start.lisp");
/// More would save little time.
const MOST_GARBAGE_MB: u64 = 256;
const START_TIMEOUT: Duration = Duration::from_secs(120);
/// How often the limits are checked while the prover works.
const TICK: Duration = Duration::from_millis(100);
const REPLY_LIMIT: usize = 32 << 20;
/// The last words of SBCL, or of the driver, after a stack overflow.
const STACK_OVERFLOW: &str = "Control stack exhausted";

#[derive(Debug, Clone, Copy, Default)]
pub struct SessionOptions {
    pub sandbox: SandboxMode,
    /// Raw Lisp source texts, loaded in order after the driver and the errata.
    pub modules: &'static [&'static str],
}

#[derive(Debug, Clone)]
pub struct Reply {
    /// `(:error "message")` if the request ended in a Lisp error.
    pub value: Sexp,
    /// What ACL2 printed meanwhile. Submitted code can put anything here.
    pub log: String,
}

pub struct Session {
    // Before `folder`, so that the process is gone when its folder is removed.
    process: Process,
    folder: Temporary<TempDir>,
    socket: UnixStream,
    sandboxed: bool,
    version: String,
    host_lisp: String,
    /// The books, Lisp and image that the prover says it runs from.
    files: Vec<PathBuf>,
}

impl Session {
    pub fn start(prover: &Prover, options: &SessionOptions) -> Result<Self, ProverError> {
        let mut session = match options.sandbox {
            mode if mode == SandboxMode::Off || prover.unconfined => Self::greeted(prover, None),
            SandboxMode::BestEffort => Self::confined(prover).or_else(|error| match error {
                ProverError::SandboxUnavailable(_) => Self::greeted(prover, None),
                error => Err(error),
            }),
            _ => Self::confined(prover),
        }?;
        session.load(prover, options.modules)?;
        Ok(session)
    }

    /// The files of an unconfined prover that has only been greeted.
    pub(super) fn files_in_use(prover: &Prover) -> Result<BTreeSet<PathBuf>, ProverError> {
        let session = Self::greeted(prover, None)?;
        // ACL2 saves `name.core` beside a script `name`.
        let reported = session.files.iter().flat_map(|file| [file.clone(), file.with_extension("")]);
        Ok(reported.chain(session.process.mapped_files()).collect())
    }

    fn confined(prover: &Prover) -> Result<Self, ProverError> {
        let known = access::known(prover);
        if installation::is_complete(&known) {
            match Self::greeted(prover, Some(&known)) {
                Err(ProverError::Died { .. } | ProverError::Start { .. }) => {}
                outcome => return outcome,
            }
        }
        // Discovery shows that it starts unconfined, so a failure now is the sandbox's doing.
        Self::greeted(prover, Some(&access::discover(prover, Self::files_in_use)?)).map_err(|error| {
            match error {
                ProverError::Died { log } => ProverError::StoppedBySandbox(last_words(&log)),
                ProverError::Start { source, .. } if source.kind() == ErrorKind::PermissionDenied => {
                    ProverError::StoppedBySandbox(source.to_string())
                }
                error => error,
            }
        })
    }

    /// A prover that has said what it is, and has loaded nothing. It is confined if `readable` is given.
    fn greeted(prover: &Prover, readable: Option<&BTreeSet<PathBuf>>) -> Result<Self, ProverError> {
        let failed = |source| ProverError::Start { executable: prover.executable.clone(), source };
        let folder = interrupt::temporary(private_folder).map_err(failed)?;
        let sandbox = readable.map(|paths| Sandbox::new(folder.path(), paths)).transpose();
        let sandbox = sandbox.map_err(|reason| ProverError::SandboxUnavailable(reason.to_string()))?;
        let mut session = Self::spawn(prover, folder, sandbox).map_err(failed)?;
        session.greet(prover)?;
        Ok(session)
    }

    /// Any error ends the session.
    pub fn ask(&mut self, request: &Sexp, timeout: Duration) -> Result<Reply, ProverError> {
        // Our readers yield only ACL2's 256 characters.
        let text: Vec<_> = request.to_string().chars().map(|c| u8::try_from(c).unwrap_or(b'?')).collect();
        let nonce = nonce();
        let message = [format!("{nonce} {}\n", text.len()).into_bytes(), text].concat();
        self.exchange(&message, &nonce, timeout)
    }

    /// The prover's working folder, and the only place where it can write.
    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn is_sandboxed(&self) -> bool {
        self.sandboxed
    }

    pub fn kill_handle(&self) -> KillHandle {
        self.process.handle.clone()
    }

    /// Such as `8.6`.
    pub fn version(&self) -> &str {
        &self.version
    }

    /// Such as `SBCL 2.2.9`.
    pub fn host_lisp(&self) -> &str {
        &self.host_lisp
    }

    fn spawn(prover: &Prover, folder: Temporary<TempDir>, sandbox: Option<Sandbox>) -> io::Result<Self> {
        let (socket, theirs) = UnixStream::pair()?;
        socket.set_read_timeout(Some(TICK))?;
        socket.set_write_timeout(Some(START_TIMEOUT))?;
        fs::write(folder.path().join("start.lsp"), START)?;
        let (input, descriptor) = (folder.path().join("input.lsp"), theirs.as_raw_fd());
        let garbage = MOST_GARBAGE_MB.min(prover.memory_limit / 8);
        fs::write(
            &input,
            format!(
                ":q\n(setq *package* (find-package \"ACL2\"))\n\
                 (progv '(#+sbcl sb-ext:*evaluator-mode*) '(:interpret) (load \"start.lsp\"))\n\
                 (start-session {descriptor} {garbage})\n"
            ),
        )?;
        let sandboxed = sandbox.is_some();
        let process = Process::spawn(prover, folder.path(), &input, descriptor, sandbox)?;
        let (version, host_lisp, files) = Default::default();
        Ok(Self { process, folder, socket, sandboxed, version, host_lisp, files })
    }

    fn greet(&mut self, prover: &Prover) -> Result<(), ProverError> {
        let greeting = self.ask(&Sexp::keyword("greet"), START_TIMEOUT)?.value;
        let [Sexp::String(version), Sexp::String(host_lisp), lacking, files] = greeting.items() else {
            return Err(ProverError::Garbled(greeting.to_string()));
        };
        let lacking: Vec<_> = lacking.items().iter().filter_map(Sexp::as_str).collect();
        if lacking.contains(&"DEFINEC") {
            return Err(ProverError::NotAcl2s(prover.executable.clone()));
        }
        if !lacking.is_empty() {
            let names = format!("`{}`", lacking.join("`, `").to_lowercase());
            return Err(ProverError::Lacks { version: version.to_string(), names });
        }
        self.version = version.rsplit(' ').next().unwrap_or_default().to_owned();
        self.host_lisp = host_lisp.to_string();
        self.files = files.items().iter().filter_map(Sexp::as_str).map(PathBuf::from).collect();
        Ok(())
    }

    fn load(&mut self, prover: &Prover, own: &[&str]) -> Result<(), ProverError> {
        let errata = prover.errata.modules();
        let texts = [&BASE[..], &Vec::from_iter(errata.iter().map(String::as_str)), own].concat();
        let files = installation::fingerprint(prover.installation().iter().chain(&self.files));
        let basis = [&*files, &self.version, &self.host_lisp, START, BASE[0], BASE[1]].join("\n");
        let folder = self.folder().to_owned();
        let modules = Modules::lay_out(&texts, &basis, &prover.stores, &folder)
            .map_err(|source| ProverError::Start { executable: prover.executable.clone(), source })?;
        let names = Sexp::list(modules.names.iter().map(|name| Sexp::string(name)));
        match self.ask(&names, START_TIMEOUT)?.value {
            reply if reply.is_nil() => modules.keep(),
            reply => return Err(ProverError::Misfit(reply.as_str().unwrap_or_default().to_owned())),
        }
        Ok(())
    }

    fn exchange(&mut self, message: &[u8], nonce: &str, timeout: Duration) -> Result<Reply, ProverError> {
        let sent = self.socket.write_all(message).map_err(|_| self.death());
        let value =
            sent.and_then(|()| self.receive(nonce, timeout)).inspect_err(|_| self.process.handle.kill())?;
        Ok(Reply { value, log: self.process.take_log() })
    }

    fn receive(&mut self, nonce: &str, timeout: Duration) -> Result<Sexp, ProverError> {
        let start = Instant::now();
        let mut received = Vec::new();
        let mut chunk = [0; 1 << 14];
        while start.elapsed() < timeout {
            match self.socket.read(&mut chunk) {
                Ok(0) => return Err(self.death()),
                Ok(length) => received.extend_from_slice(&chunk[..length]),
                Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
                    self.process.check_limits()?;
                }
                Err(_) => return Err(self.death()),
            }
            if let Some(text) = payload(&received, nonce)? {
                return sexp::read_latin1(&from_latin1(text))
                    .map_err(|error| ProverError::Garbled(error.to_string()));
            }
        }
        Err(ProverError::Timeout(timeout))
    }

    fn death(&self) -> ProverError {
        self.process.check_limits().err().unwrap_or_else(|| match self.process.take_log() {
            log if log.contains(STACK_OVERFLOW) => ProverError::StackLimit,
            log => ProverError::Died { log },
        })
    }
}

fn private_folder() -> io::Result<TempDir> {
    tempfile::Builder::new().prefix("calcert-").permissions(Permissions::from_mode(0o700)).tempdir()
}

/// The end of a log, as one line.
fn last_words(log: &str) -> String {
    let lines: Vec<_> = log.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    match lines[lines.len().saturating_sub(3)..].join(" ") {
        words if words.is_empty() => "it printed nothing".into(),
        words => format!("{words:.400}"),
    }
}

/// The text of a reply `nonce length\ntext`, once all of it has arrived.
fn payload<'a>(received: &'a [u8], nonce: &str) -> Result<Option<&'a [u8]>, ProverError> {
    let Some(end) = received.iter().take(64).position(|&byte| byte == b'\n') else {
        return if received.len() < 64 { Ok(None) } else { Err(ProverError::Garbled("no header".into())) };
    };
    let header = String::from_utf8_lossy(&received[..end]);
    match header.strip_prefix(nonce).and_then(|length| length.trim().parse::<usize>().ok()) {
        Some(length) if length <= REPLY_LIMIT => Ok(received[end + 1..].get(..length)),
        Some(_) => Err(ProverError::OutputLimit(REPLY_LIMIT as u64 >> 20)),
        None => Err(ProverError::Garbled("it answers another request".into())),
    }
}

/// `RandomState` is keyed by the operating system's generator.
fn nonce() -> String {
    format!("{:016x}", RandomState::new().hash_one(0))
}
