//! Tells the playground's own page from other sites' pages.

use std::net::{Ipv4Addr, Ipv6Addr};

use hyper::Request;
use hyper::header::{self, HeaderName};

/// Whether a request comes from the playground's page, or from a tool on this machine.
///
/// Another site's page gives itself away by its Origin, or, if it has pointed a name of its own at
/// this machine, by the Host. The port may be any, since `ssh -L` can forward one to ours.
pub(super) fn is_own_page<Body>(request: &Request<Body>) -> bool {
    let values = |name: HeaderName| {
        request.headers().get_all(name).into_iter().map(|value| value.to_str().unwrap_or_default())
    };
    let [host] = values(header::HOST).collect::<Vec<_>>()[..] else { return false };
    let is_host = |authority: &str| authority.eq_ignore_ascii_case(host);
    is_loopback(host)
        && request.uri().authority().is_none_or(|authority| is_loopback(authority.as_str()))
        && values(header::ORIGIN).all(|origin| origin.strip_prefix("http://").is_some_and(is_host))
}

/// `localhost`, `127.0.0.1` or `[::1]`, with or without a port.
fn is_loopback(authority: &str) -> bool {
    let name = match authority.rsplit_once(':') {
        Some((name, port)) if port.parse::<u16>().is_ok() => name,
        _ => authority,
    };
    match name.strip_prefix('[').and_then(|name| name.strip_suffix(']')) {
        Some(address) => address.parse().is_ok_and(|address: Ipv6Addr| address.is_loopback()),
        None => {
            name.eq_ignore_ascii_case("localhost")
                || name.parse().is_ok_and(|address: Ipv4Addr| address.is_loopback())
        }
    }
}
