//! Many inputs in one call: folders, shards, one input to a core, and results in order as they come.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, mpsc};

use indicatif::{ProgressBar, ProgressStyle};
use sha2::{Digest, Sha256};
use walkdir::WalkDir;

use super::options::Jobs;
use super::output::{self, Printed};
use super::{Error, STACK_BYTES};
use crate::certificate::Certificate;
use crate::report::Verdict;
use crate::source::Source;

#[derive(clap::Args)]
pub struct BatchArgs {
    #[command(flatten)]
    jobs: Jobs,
    /// Take only part I of N, from 1. A file's part depends on nothing but its path as given
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
}

#[derive(Debug, Clone, Copy)]
struct Shard {
    index: u64,
    count: u64,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers =
            text.split_once('/').and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
        let shard = numbers.filter(|(index, count)| (1..=*count).contains(index));
        shard.map(|(index, count)| Self { index, count }).ok_or("write I/N, with I from 1 to N")
    }
}

impl Shard {
    fn holds(self, path: &Path) -> bool {
        let hash = Sha256::digest(path.as_os_str().as_encoded_bytes());
        let number = hash.iter().take(8).fold(0, |number, &byte| number << 8 | u64::from(byte));
        number % self.count + 1 == self.index
    }
}

impl BatchArgs {
    /// Calls `work` with each input and the number of jobs that it may use. Prints what that
    /// gives, and with `summary` a last line when there were several. Gives the exit code.
    pub fn run(
        &self,
        paths: &[PathBuf],
        extension: &str,
        summary: bool,
        work: impl Fn(&Path, usize) -> Printed + Sync,
    ) -> Result<u8, Error> {
        let inputs = self.inputs(paths, extension)?;
        let mut tally: BTreeMap<Option<Verdict>, usize> = BTreeMap::new();
        let mut codes = Vec::new();
        self.each(&inputs, work, |printed| {
            printed.emit();
            *tally.entry(printed.verdict).or_default() += 1;
            codes.push(printed.exit_code);
        });
        if inputs.len() > 1 {
            let name = |verdict: &Option<Verdict>| {
                verdict.map_or("unreadable".into(), |it| format!("{it:?}").to_lowercase())
            };
            let counts: Vec<_> =
                tally.iter().map(|(verdict, count)| format!("{count} {}", name(verdict))).collect();
            let line = format!("{} files: {}", inputs.len(), counts.join(", "));
            if summary { output::print(&format!("\n{line}\n")) } else { output::say(&line) }
        }
        Ok(output::worst(codes))
    }

    /// The files named, and those with the extension under each folder, in the order of their names.
    pub fn inputs(&self, paths: &[PathBuf], extension: &str) -> Result<Vec<PathBuf>, Error> {
        let mut inputs = Vec::new();
        for path in paths {
            let before = inputs.len();
            let mut entries = WalkDir::new(path).sort_by_file_name().into_iter();
            while let Some(entry) = entries.next() {
                // What cannot be listed is still an input, which will say why it cannot be opened.
                let (found, unlisted) = match entry {
                    Ok(entry) => (entry.into_path(), false),
                    Err(error) => (error.path().unwrap_or(path).to_owned(), true),
                };
                let is_folder = found.is_dir();
                let extracted = is_folder && extension == "calcert" && Certificate::is_extracted(&found);
                let wanted =
                    found == *path || found.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension));
                if extracted {
                    entries.skip_current_dir();
                }
                if unlisted || extracted || wanted && !is_folder {
                    inputs.push(found);
                }
            }
            if inputs.len() == before {
                return Err(Error::Usage(format!("there is no .{extension} file under {}", path.display())));
            }
        }
        inputs.retain(|input| self.shard.is_none_or(|shard| shard.holds(input)));
        Ok(inputs)
    }

    /// Hands each result to `take`, in the order of the inputs, as soon as it is its turn.
    pub fn each<T: Send>(
        &self,
        inputs: &[PathBuf],
        work: impl Fn(&Path, usize) -> T + Sync,
        mut take: impl FnMut(T),
    ) {
        let workers = self.jobs.count().min(inputs.len());
        let bar =
            if inputs.len() > 1 { ProgressBar::new(inputs.len() as u64) } else { ProgressBar::hidden() };
        bar.set_style(
            ProgressStyle::with_template("{bar:30} {pos}/{len} files, {eta} left").expect("a valid template"),
        );
        bar.tick();
        let next = AtomicUsize::new(0);
        let large_input = Mutex::new(());
        let work = |input: &Path, jobs| {
            let _alone = is_large(input).then(|| large_input.lock());
            work(input, jobs)
        };
        let (sender, results) = mpsc::channel();
        std::thread::scope(|scope| {
            for _ in 0..workers {
                let (sender, next, work) = (sender.clone(), &next, &work);
                let worker = move || {
                    let claimed = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                    for (index, input) in claimed.map_while(|index| Some((index, inputs.get(index)?))) {
                        sender.send((index, work(input, self.jobs.count() / workers))).ok();
                    }
                };
                let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, worker);
                thread.expect("the system lets us start a few threads");
            }
            drop(sender);
            let (mut waiting, mut turn) = (BTreeMap::new(), 0);
            for (index, result) in results {
                bar.inc(1);
                waiting.insert(index, result);
                while let Some(result) = waiting.remove(&turn) {
                    bar.suspend(|| take(result));
                    turn += 1;
                }
            }
        });
        bar.finish_and_clear();
    }
}

/// `input` may be the folder of an extracted certificate.
fn is_large(input: &Path) -> bool {
    let entries = WalkDir::new(input).max_depth(1).into_iter().flatten();
    let bytes: u64 = entries.filter_map(|entry| entry.metadata().ok()).map(|file| file.len()).sum();
    bytes > Source::LARGE_BYTES as u64
}
