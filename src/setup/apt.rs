//! The Debian mirrors of a machine that has apt.
//!
//! Each file is pinned by its hash, so no package index is needed and apt's state is not touched.

use std::io;
use std::path::Path;
use std::process::Command;

use super::lookup::on_path;
use super::tool;

/// Only apt's own downloader knows the logins, proxies and transports that its mirrors need.
const APT_HELPER: &str = "/usr/lib/apt/apt-helper";

const DEBIAN_SUITES: &[&str] =
    &["bullseye", "bookworm", "trixie", "forky", "duke", "sid", "oldstable", "stable", "testing", "unstable"];

/// Their addresses. There are none if apt is absent or fails.
pub fn mirrors() -> Vec<String> {
    let Some(apt_get) = on_path("apt-get").filter(|_| Path::new(APT_HELPER).exists()) else {
        return Vec::new();
    };
    let selected = |selection| debian_mirrors(&sources(&apt_get, selection).unwrap_or_default());
    // Labels are known only after `apt-get update`. Before it, the suite's name must do.
    let labelled = selected("Label: Debian");
    if labelled.is_empty() { selected("--no-release-info") } else { labelled }
}

fn sources(apt_get: &Path, selection: &str) -> io::Result<String> {
    let mut command = Command::new(apt_get);
    command.args(["indextargets", "--format", "$(RELEASE) $(REPO_URI)"]);
    command.args([selection, "Identifier: Packages", "Component: main"]);
    tool::output(command)
}

/// Other vendors use Debian's suite names too, so an address that ends as a mirror's goes first.
fn debian_mirrors(sources: &str) -> Vec<String> {
    let mut mirrors: Vec<String> = Vec::new();
    for (suite, address) in sources.lines().filter_map(|line| line.split_once(' ')) {
        if DEBIAN_SUITES.contains(&suite) && !mirrors.iter().any(|known| known == address) {
            mirrors.push(address.to_owned());
        }
    }
    mirrors.sort_by_key(|address| !address.ends_with("/debian/"));
    mirrors
}

pub fn fetch(address: &str, target: &Path) -> io::Result<()> {
    let mut command = Command::new(APT_HELPER);
    command.args(["-o", "Acquire::Retries=3", "download-file", address]);
    command.arg(target);
    tool::output(command).map(drop).map_err(|error| {
        let complaint = error.to_string();
        match complaint.lines().find_map(|line| line.strip_prefix("E: ")) {
            // The reason comes after the address.
            Some(line) => io::Error::other(line.split_once("  ").map_or(line, |(_, reason)| reason)),
            None => error,
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_each_debian_source_once_and_likely_mirrors_first() {
        let sources = "stable file:/vendor/\nbookworm file:/debian/\nbookworm file:/debian/\n\
                       bookworm-security file:/security/\nnoble file:/ubuntu/\n";
        assert_eq!(debian_mirrors(sources), ["file:/debian/", "file:/vendor/"]);
    }
}
