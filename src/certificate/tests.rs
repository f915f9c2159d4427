//! The envelope and the folder, whole and damaged.

use std::fs;
use std::os::unix::fs::symlink;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn sample() -> Certificate {
    let theorem = Theorem { name: "1".into(), book_name: "one".into(), statement: "(equal x x)".into() };
    let (definitions, assumptions) = Default::default();
    let manifest = Manifest {
        sources: Vec::new(),
        format: FORMAT,
        acl2_version: "8.6".into(),
        theorems: vec![theorem],
        definitions,
        assumptions,
    };
    Certificate::new("(in-package \"ACL2S\")\n", b"; caf\xe9\n", &manifest).unwrap()
}

fn refusal(bytes: &[u8]) -> String {
    Certificate::from_bytes(bytes).unwrap_err().to_string()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 8, rng_seed: RngSeed::Fixed(1297), ..Default::default() })]

    #[test]
    fn changing_any_one_byte_is_refused(flip in 1..=u8::MAX) {
        let mut bytes = sample().to_bytes();
        for index in 0..bytes.len() {
            bytes[index] ^= flip;
            prop_assert!(Certificate::from_bytes(&bytes).is_err(), "byte {index}");
            bytes[index] ^= flip;
        }
        prop_assert_eq!(Certificate::from_bytes(&bytes).unwrap().id(), sample().id());
    }
}

#[test]
fn each_fault_of_the_envelope_is_named() {
    let bytes = sample().to_bytes();
    assert_eq!(refusal(b"Lemma 1: t QED"), "this is not a certificate");
    for length in 10..bytes.len() {
        assert!(refusal(&bytes[..length]).contains("cut short"));
    }
    assert!(refusal(&[&bytes[..], b"\0"].concat()).contains("damaged"));
    assert!(refusal(&[&bytes[..10], &[3], &bytes[11..]].concat()).contains("has format 3"));
    assert!(refusal(&[&bytes[..10], &[1], &bytes[11..]].concat()).contains("damaged"));
    assert!(refusal(&[&bytes[..14], &[0xff; 8], &bytes[22..]].concat()).contains("damaged"));
    assert!(refusal(&[&bytes[..22], b"../../etc", &bytes[31..]].concat()).contains("\"../../etc\""));
}

#[test]
fn an_oversized_file_is_not_read() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(1 << 40).unwrap();
    assert!(matches!(Certificate::read(file.path()), Err(OpenError::Malformed(Malformed::TooLarge))));
}

#[test]
fn a_file_and_its_folder_are_the_same_certificate() {
    let folder = tempfile::tempdir().unwrap();
    let (file, extracted) = (folder.path().join("a.calcert"), folder.path().join("a"));
    crate::files::replace(&file, &sample().to_bytes()).unwrap();
    Certificate::read(&file).unwrap().extract(&extracted, false).unwrap();
    assert_eq!(Certificate::read(&extracted).unwrap().to_bytes(), sample().to_bytes());
    assert_eq!(fs::read_dir(&extracted).unwrap().count(), NAMES.len());
}

#[test]
fn extracting_never_overwrites_unasked_nor_follows_a_link() {
    let folder = tempfile::tempdir().unwrap();
    let (mine, target) = (folder.path().join("mine"), folder.path().join("target"));
    fs::write(&mine, "mine").unwrap();
    fs::create_dir(&target).unwrap();
    symlink(&mine, target.join(SOURCE)).unwrap();
    assert!(matches!(sample().extract(&target, false), Err(ExtractError::Exists(_))));
    assert_eq!(fs::read_dir(&target).unwrap().count(), 1);
    sample().extract(&target, true).unwrap();
    assert_eq!(fs::read_to_string(&mine).unwrap(), "mine");

    fs::rename(target.join(SOURCE), &mine).unwrap();
    symlink(&mine, target.join(SOURCE)).unwrap();
    assert!(matches!(Certificate::read(&target), Err(OpenError::Malformed(Malformed::MissingFile(SOURCE)))));
}
