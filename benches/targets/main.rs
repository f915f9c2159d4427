//! Measures calcert against the targets of `docs/performance.md`, and prints that page's table.
//!
//! `cargo bench -- CORPUS [--acl2 PLAIN_ACL2] [--only NAME]`. Linux only: it reads `/proc`.

mod corpus;
mod editor;
mod generated;
mod measure;
mod mistakes;
mod short;

use std::path::PathBuf;

use clap::Parser;

use measure::Bench;

#[derive(Parser)]
struct Args {
    /// A folder of proof files with an `expected.tsv`
    corpus: PathBuf,
    /// An ACL2 without ACL2s, to compare `verify` with [default: `acl2` beside the ACL2s in use]
    #[arg(long)]
    acl2: Option<PathBuf>,
    /// Take only these measurements
    #[arg(long)]
    only: Vec<String>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

type Measurement = fn(&Bench);

const MEASUREMENTS: [(&str, Measurement); 12] = [
    ("cold", corpus::cold_check),
    ("edit", corpus::edited_check),
    ("wrong", mistakes::wrong_files),
    ("short", short::short_proofs),
    ("verify", corpus::verify),
    ("parse", generated::parsing),
    ("proofs", generated::more_proofs),
    ("verified-proofs", generated::more_verified_proofs),
    ("steps", generated::more_steps),
    ("batch", generated::batch),
    ("editor", editor::latency),
    ("hints", corpus::recovered_hints),
];

fn main() {
    let args = Args::parse();
    let bench = Bench::new(&args.corpus, args.acl2);
    println!("| Work | Target | Measured |\n|---|---|---|");
    for (name, measure) in MEASUREMENTS {
        if args.only.is_empty() || args.only.iter().any(|it| it == name) {
            measure(&bench);
        }
    }
}
