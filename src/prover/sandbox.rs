//! Confines a prover: Landlock leaves it its own folder and read-only access to its installation
//! and the system's programs, and a seccomp filter denies it sockets.

/// What to do on a system that cannot confine the prover.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum SandboxMode {
    /// Refuse to start.
    #[default]
    Required,
    /// Start unconfined.
    BestEffort,
    /// Do not even try.
    Off,
}

#[cfg(target_os = "linux")]
pub(super) use linux::Sandbox;

#[cfg(target_os = "linux")]
mod linux {
    use std::collections::BTreeSet;
    use std::error::Error;
    use std::io;
    use std::os::fd::{AsRawFd, OwnedFd};
    use std::path::{Path, PathBuf};

    use landlock::{
        ABI, Access, AccessFs, Ruleset, RulesetAttr, RulesetCreatedAttr, Scope, path_beneath_rules,
    };
    use seccompiler::{BpfProgram, SeccompAction, SeccompFilter, sock_filter};

    /// What a shell script and a dynamically linked Lisp need in order to start.
    const SYSTEM: &[&str] =
        &["/usr", "/bin", "/lib", "/lib64", "/nix/store", "/etc/ld.so.cache", "/etc/sbclrc", "/dev/urandom"];

    /// Prepared in calcert, and entered by the child just before it becomes the prover.
    pub struct Sandbox {
        ruleset: OwnedFd,
        filter: BpfProgram,
    }

    impl Sandbox {
        pub fn new(folder: &Path, installation: &BTreeSet<PathBuf>) -> Result<Self, Box<dyn Error>> {
            let (all, read) = (AccessFs::from_all(ABI::V6), AccessFs::from_read(ABI::V6));
            let ruleset = Ruleset::default()
                .handle_access(all)?
                .scope(Scope::from_all(ABI::V6))?
                .create()?
                .add_rules(path_beneath_rules(SYSTEM, read))?
                .add_rules(path_beneath_rules(installation, read))?
                .add_rules(path_beneath_rules([folder, Path::new("/dev/null")], all & !AccessFs::Execute))?;
            let ruleset = Option::from(ruleset).ok_or("the kernel has no Landlock (Linux 5.13 or later)")?;
            // io_uring can open sockets too.
            let denied = [libc::SYS_socket, libc::SYS_socketpair, libc::SYS_io_uring_setup]
                .map(|call| (call, Vec::new()));
            let filter = SeccompFilter::new(
                denied.into(),
                SeccompAction::Allow,
                SeccompAction::Errno(libc::EACCES as u32),
                std::env::consts::ARCH.try_into()?,
            )?;
            Ok(Self { ruleset, filter: [deny_x32(), filter.try_into()?].concat() })
        }

        /// Runs between `fork` and `exec`, so it must not allocate.
        pub fn enter(&self) -> io::Result<()> {
            // This also sets `no_new_privs`, which Landlock requires.
            seccompiler::apply_filter(&self.filter).map_err(|_| io::Error::last_os_error())?;
            // SAFETY: the call takes a descriptor that we own, and no pointer.
            match unsafe { libc::syscall(libc::SYS_landlock_restrict_self, self.ruleset.as_raw_fd(), 0) } {
                0 => Ok(()),
                _ => Err(io::Error::last_os_error()),
            }
        }
    }

    /// An x32 call passes for one of x86-64, under another number. `seccompiler` cannot name a range.
    fn deny_x32() -> BpfProgram {
        const X32_BIT: u32 = 0x4000_0000;
        const OFFSET_OF_NUMBER: u32 = 0;
        let instruction =
            |code: u32, k, skip_if_false| sock_filter { code: code as u16, jt: 0, jf: skip_if_false, k };
        vec![
            instruction(libc::BPF_LD | libc::BPF_W | libc::BPF_ABS, OFFSET_OF_NUMBER, 0),
            instruction(libc::BPF_JMP | libc::BPF_JGE | libc::BPF_K, X32_BIT, 1),
            instruction(libc::BPF_RET | libc::BPF_K, libc::SECCOMP_RET_ERRNO | libc::EACCES as u32, 0),
        ]
    }
}

#[cfg(not(target_os = "linux"))]
pub(super) enum Sandbox {}

#[cfg(not(target_os = "linux"))]
impl Sandbox {
    pub fn new(
        _: &std::path::Path,
        _: &std::collections::BTreeSet<std::path::PathBuf>,
    ) -> Result<Self, Box<dyn std::error::Error>> {
        Err("the sandbox needs Linux".into())
    }

    pub fn enter(&self) -> std::io::Result<()> {
        match *self {}
    }
}
