//! Why the prover gave no answer. None of these says that a proof is wrong.

use std::path::PathBuf;
use std::time::Duration;

const OTHER_PROVER: &str = "ACL2s 8.6 and 8.7 will do, and `calcert setup` builds one if no other is named \
    by --acl2s or ACL2S_EXE, or is on the PATH";

#[derive(Debug, thiserror::Error)]
pub enum ProverError {
    #[error("cannot start {}: {source}", executable.display())]
    Start { executable: PathBuf, source: std::io::Error },
    #[error("ACL2s gave no answer within {} s", .0.as_secs_f32())]
    Timeout(Duration),
    #[error("ACL2s used more than {0} MB of memory")]
    MemoryLimit(u64),
    #[error("ACL2s ran out of stack, as it does in a recursion that never ends")]
    StackLimit,
    #[error("ACL2s printed more than {0} MB")]
    OutputLimit(u64),
    /// Also the answer to every request after a limit was hit or the session was killed.
    #[error("ACL2s stopped without an answer")]
    Died { log: String },
    #[error("ACL2s sent an answer that cannot be read: {0}")]
    Garbled(String),
    #[error("this ACL2s ({version}) lacks {names}, which calcert needs. {OTHER_PROVER}")]
    Lacks { version: String, names: String },
    #[error("calcert cannot guard this ACL2s against its known faults: {0}. {OTHER_PROVER}")]
    Misfit(String),
    #[error("{} is ACL2 without ACL2s loaded", .0.display())]
    NotAcl2s(PathBuf),
    #[error("this system cannot confine ACL2s: {0}")]
    SandboxUnavailable(String),
    #[error("ACL2s starts, but not in the sandbox ({0}). To run it unconfined, pass --no-sandbox")]
    StoppedBySandbox(String),
}
