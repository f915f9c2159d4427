//! Fetches one file from an `http:`, `https:` or `file:` address.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;
use std::{env, io, thread};

use percent_encoding::percent_decode_str;
use ureq::http::Uri;
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Error, Proxy};

const LONGEST_SILENCE: Duration = Duration::from_secs(60);
const PAUSES_BETWEEN_TRIES: [Duration; 2] = [Duration::from_secs(1), Duration::from_secs(4)];

/// Writes at most `limit` bytes to `target`.
pub fn fetch(address: &str, target: &Path, limit: u64) -> io::Result<()> {
    // `copy:` is apt's other name for `file:`.
    if let Some(path) = ["file:", "copy:"].iter().find_map(|scheme| address.strip_prefix(scheme)) {
        let path = percent_decode_str(path).decode_utf8_lossy();
        return save(File::open(&*path)?, target, limit);
    }
    let uri = address.parse::<Uri>().ok().filter(|uri| matches!(uri.scheme_str(), Some("http" | "https")));
    let uri = uri.ok_or_else(|| io::Error::other("not an http:, https: or file: address"))?;
    let agent = agent(proxy_for(&uri)?);
    let mut pauses = PAUSES_BETWEEN_TRIES.into_iter();
    loop {
        let response = agent.get(&uri).call();
        let result = response.and_then(|it| Ok(save(it.into_body().into_reader(), target, limit)?));
        match (result, pauses.next()) {
            (Err(error), Some(pause)) if is_temporary(&error) => thread::sleep(pause),
            (result, _) => return result.map_err(Error::into_io),
        }
    }
}

fn save(source: impl io::Read, target: &Path, limit: u64) -> io::Result<()> {
    io::copy(&mut source.take(limit), &mut File::create(target)?).map(drop)
}

fn is_temporary(error: &Error) -> bool {
    use io::ErrorKind::{ConnectionAborted, ConnectionReset, UnexpectedEof};
    match error {
        Error::StatusCode(status) => matches!(status, 429 | 500..),
        Error::Io(error) => matches!(error.kind(), ConnectionAborted | ConnectionReset | UnexpectedEof),
        _ => false,
    }
}

#[allow(deprecated, reason = "ring compiles much faster than rustls's default, and the files are public")]
fn agent(proxy: Option<Proxy>) -> Agent {
    let tls = TlsConfig::builder()
        .unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()))
        .root_certs(authorities());
    Agent::config_builder()
        .user_agent(concat!("calcert/", env!("CARGO_PKG_VERSION")))
        .proxy(proxy)
        .tls_config(tls.build())
        .timeout_connect(Some(LONGEST_SILENCE))
        .timeout_per_read(Some(LONGEST_SILENCE))
        .build()
        .into()
}

/// The system's, which include that of a company's proxy. A bare container has none.
fn authorities() -> RootCerts {
    let found = rustls_native_certs::load_native_certs().certs;
    let found: Vec<_> = found.iter().map(|it| Certificate::from_der(it).to_owned()).collect();
    if found.is_empty() { RootCerts::WebPki } else { RootCerts::new_with_certs(&found) }
}

/// Left to itself, ureq would use `https_proxy` for `http:` too, and pass over a malformed value.
fn proxy_for(uri: &Uri) -> io::Result<Option<Proxy>> {
    if Proxy::try_from_env().is_some_and(|proxy| proxy.is_no_proxy(uri)) {
        return Ok(None);
    }
    let names = [uri.scheme_str().unwrap_or_default(), "all"].map(|scheme| format!("{scheme}_proxy"));
    for name in names.iter().flat_map(|name| [name.clone(), name.to_uppercase()]) {
        if let Some(value) = env::var(&name).ok().filter(|value| !value.is_empty()) {
            let malformed = |_| io::Error::other(format!("{name} is not the address of a proxy"));
            return Proxy::new(&value).map(Some).map_err(malformed);
        }
    }
    Ok(None)
}
