//! The prover as an operating-system process: how it starts, what it may use, and how it ends.

use std::fs::{self, File};
use std::io;
use std::os::fd::RawFd;
use std::os::unix::fs::FileExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::{Arc, Mutex, PoisonError};

use super::sandbox::Sandbox;
use super::{Prover, ProverError};
use crate::interrupt::{self, Registration};

const MEGABYTE: u64 = 1 << 20;
/// For what one request prints, and for each file that the prover writes.
const OUTPUT_LIMIT_MB: u64 = 256;
/// A longer log keeps this much of its start and of its end.
const LOG_PART: u64 = 64 * 1024;

/// Ends a session's prover from any thread. The request under way fails as [`ProverError::Died`].
#[derive(Clone)]
pub struct KillHandle(Arc<Mutex<Option<(Child, Registration)>>>);

impl KillHandle {
    pub fn kill(&self) {
        let mut child = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((mut child, registration)) = child.take() {
            // This kills the whole process group.
            drop(registration);
            let _ = child.wait();
        }
    }
}

pub(super) struct Process {
    pub handle: KillHandle,
    id: u32,
    memory_limit: u64,
    /// The prover's standard output and error. A file, so that printing never blocks.
    log: File,
}

impl Process {
    /// Starts `prover` in `folder`, reading `input` and keeping the descriptor `socket` open.
    pub fn spawn(
        prover: &Prover,
        folder: &Path,
        input: &Path,
        socket: RawFd,
        sandbox: Option<Sandbox>,
    ) -> io::Result<Self> {
        let log_path = folder.join("log");
        let log = File::options().create_new(true).read(true).append(true).open(&log_path)?;
        fs::remove_file(log_path)?;

        let mut command = Command::new(prover.launcher());
        command.current_dir(folder);
        command.stdin(File::open(input)?).stdout(log.try_clone()?).stderr(log.try_clone()?);
        command.env_clear().env("HOME", folder).env("TMPDIR", folder).env("ACL2_CUSTOMIZATION", "NONE");
        // Part of how ACL2s was installed, rather than of what it is asked.
        for name in ["PATH", "LD_LIBRARY_PATH", "ACL2_SYSTEM_BOOKS"] {
            command.envs(std::env::var_os(name).map(|value| (name, value)));
        }
        // SAFETY: the closure makes only async-signal-safe system calls.
        unsafe {
            command.pre_exec(move || {
                if libc::fcntl(socket, libc::F_SETFD, 0) == -1 {
                    return Err(io::Error::last_os_error());
                }
                for (resource, limit) in
                    [(libc::RLIMIT_FSIZE, OUTPUT_LIMIT_MB * MEGABYTE), (libc::RLIMIT_CORE, 0)]
                {
                    // This fails only where the limit is already lower.
                    libc::setrlimit(resource, &libc::rlimit { rlim_cur: limit, rlim_max: limit });
                }
                sandbox.as_ref().map_or(Ok(()), Sandbox::enter)
            });
        }
        let child = interrupt::spawn(command)?;
        let id = child.0.id();
        Ok(Self {
            handle: KillHandle(Arc::new(Mutex::new(Some(child)))),
            id,
            memory_limit: prover.memory_limit,
            log,
        })
    }

    pub fn check_limits(&self) -> Result<(), ProverError> {
        if family(self.id).into_iter().map(resident_kilobytes).sum::<u64>() / 1024 > self.memory_limit {
            Err(ProverError::MemoryLimit(self.memory_limit))
        } else if self.log_length() >= OUTPUT_LIMIT_MB * MEGABYTE {
            Err(ProverError::OutputLimit(OUTPUT_LIMIT_MB))
        } else {
            Ok(())
        }
    }

    /// The programs, loaders and libraries that it has in memory.
    pub fn mapped_files(&self) -> Vec<PathBuf> {
        let maps: String = family(self.id).into_iter().map(|id| fact(id, "maps")).collect();
        let paths = maps.lines().filter_map(|line| Some(PathBuf::from(&line[line.find('/')?..])));
        paths.filter(|path| path.is_file()).collect()
    }

    /// What the prover has printed since the last call.
    pub fn take_log(&self) -> String {
        let part = |start: u64, length: u64| {
            let mut bytes = vec![0; length as usize];
            self.log.read_exact_at(&mut bytes, start).map(|()| from_latin1(&bytes)).unwrap_or_default()
        };
        let text = match self.log_length() {
            0 => return String::new(),
            length if length <= 2 * LOG_PART => part(0, length),
            length => format!("{}\n[...]\n{}", part(0, LOG_PART), part(length - LOG_PART, LOG_PART)),
        };
        let _ = self.log.set_len(0);
        text
    }

    fn log_length(&self) -> u64 {
        self.log.metadata().map_or(0, |log| log.len())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.handle.kill();
    }
}

pub(super) fn from_latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

/// What `/proc` says of a process, or nothing.
fn fact(id: u32, file: &str) -> String {
    fs::read_to_string(format!("/proc/{id}/{file}")).unwrap_or_default()
}

/// A process and its descendants.
fn family(id: u32) -> Vec<u32> {
    let children = fact(id, &format!("task/{id}/children"));
    children.split_whitespace().flat_map(str::parse).flat_map(family).chain([id]).collect()
}

/// An address-space limit would not do, because Lisp reserves tens of gigabytes that it never touches.
fn resident_kilobytes(id: u32) -> u64 {
    let amount = |line: &str| line.strip_prefix("VmRSS:")?.split_whitespace().next()?.parse().ok();
    fact(id, "status").lines().find_map(amount).unwrap_or(0)
}
