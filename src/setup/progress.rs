//! Shows the build's progress on standard error: bars on a terminal, and plain lines otherwise.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

const REFRESH: Duration = Duration::from_millis(250);

/// Unlike `eprintln!`, it does not end the build when nobody reads any more.
pub fn say(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

pub struct Progress {
    bars: MultiProgress,
    whole: ProgressBar,
}

impl Progress {
    pub fn new(total_weight: u64) -> Self {
        let bars = MultiProgress::new();
        let whole = bars.add(bar(total_weight, "{bar:30} {percent:>3}% {elapsed_precise} {wide_msg}"));
        whole.enable_steady_tick(REFRESH);
        Self { bars, whole }
    }

    pub fn show_running(&self, names: &BTreeSet<String>) {
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        self.whole.set_message(names.join(", "));
    }

    pub fn finished(&self, name: &str, weight: u64, took: Duration) {
        self.whole.inc(weight);
        if self.bars.is_hidden() {
            let percent = 100 * self.whole.position() / self.whole.length().unwrap_or(0).max(1);
            say(&format!("[{percent:>3}%] {name} ({} s)", took.as_secs()));
        }
    }

    pub fn failed(&self, name: &str) {
        self.say(&format!("Could not {name}."));
    }

    pub fn say(&self, line: &str) {
        self.bars.suspend(|| say(line));
    }

    /// Shows `file` growing to `size` bytes while `download` runs.
    pub fn while_growing<T>(&self, file: &Path, size: u64, download: impl FnOnce() -> T) -> T {
        let template = "{bar:30} {decimal_bytes} of {decimal_total_bytes}";
        let bytes = self.bars.add(bar(size, template));
        thread::scope(|scope| {
            let (_until_done, done) = mpsc::channel::<()>();
            scope.spawn(move || {
                while done.recv_timeout(REFRESH) == Err(RecvTimeoutError::Timeout) {
                    bytes.set_position(file.metadata().map_or(0, |file| file.len()));
                }
            });
            download()
        })
    }
}

fn bar(length: u64, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is well formed");
    ProgressBar::new(length).with_style(style).with_finish(ProgressFinish::AndClear)
}
