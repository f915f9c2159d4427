//! The flags that several commands share.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::OnceLock;
use std::time::Duration;

use super::Error;
use crate::check::{Options, Settings};
use crate::elaborate::MOST_STEPS;
use crate::oracle::Cache;
use crate::prover::Prover;
use crate::{home, setup};

#[derive(clap::Args)]
#[command(next_help_heading = "Prover")]
pub struct ProverArgs {
    /// The ACL2s to use, before $ACL2S_EXE, the one that `setup` built, and `acl2s` on the PATH
    #[arg(long, global = true, value_name = "PATH")]
    acl2s: Option<PathBuf>,
    /// Never download or build ACL2s
    #[arg(long, global = true)]
    no_setup: bool,
    /// Do not confine ACL2s: for a system that cannot, or an ACL2s that does not start in the sandbox
    #[arg(long, global = true)]
    no_sandbox: bool,
    #[arg(skip)]
    found: OnceLock<Result<Prover, String>>,
}

impl ProverArgs {
    /// Finds or builds the prover, the first time that it is needed.
    pub fn get(&self) -> Result<Prover, Error> {
        let find = || setup::ensure(self.acl2s.as_deref(), !self.no_setup).map_err(|error| error.to_string());
        let found = self.found.get_or_init(find).clone().map_err(Error::NoProver)?;
        Ok(Prover { unconfined: self.no_sandbox, ..found })
    }
}

#[derive(clap::Args)]
pub struct Jobs {
    /// How many provers may run at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl Jobs {
    pub fn count(&self) -> usize {
        // More than this only costs memory, and threads are not free either.
        const MOST: usize = 256;
        self.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, usize::from).min(MOST)
    }
}

#[derive(clap::Args)]
pub struct CheckArgs {
    /// Infer no substitution: a lemma hint gets the one that is written
    #[arg(long)]
    strict: bool,
    /// Warn of hints that a step does not need
    #[arg(long)]
    lint: bool,
    /// Show the prover's own output for whatever fails
    #[arg(long)]
    log: bool,
    /// Neither read nor write the cache of the prover's answers
    #[arg(long)]
    no_cache: bool,
    /// Prover steps for one obligation; a definition or property gets twenty times as many
    #[arg(long, value_name = "N", default_value_t = 1_000_000)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=MOST_STEPS as u64))]
    step_limit: u64,
    /// Seconds for one request to the prover, for the loops that a step limit cannot stop
    #[arg(long, value_name = "SECONDS", default_value_t = 120)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    timeout: u64,
}

impl CheckArgs {
    pub fn settings(&self, jobs: usize) -> Settings {
        let Self { strict, lint, log, no_cache, step_limit, timeout } = *self;
        let cache = home::directory().ok().filter(|_| !no_cache).map(|home| Cache::new(home.join("answers")));
        let options = Options { strict, lint, log, instances: true, step_limit: step_limit as usize };
        Settings { options, jobs, timeout: Duration::from_secs(timeout), cache }
    }
}
