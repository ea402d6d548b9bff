//! Checks and routes one request.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use http_body_util::{BodyExt, Full};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderValue};
use hyper::{Method, Request, Response, StatusCode};
use serde::de::DeserializeOwned;
use serde_json::{Value as Json, json};

use super::assets;
use crate::playground::api::Playground;

/// How long a peer may take to send its headers, and then its body.
pub(super) const PATIENCE: Duration = Duration::from_secs(10);

const MOST_BODY_BYTES: usize = 1 << 20;

/// A body that is too large is still read up to this size, or its sender would miss the refusal.
const MOST_DRAINED_BYTES: u64 = 64 << 20;

/// The page runs only its own scripts, talks only to this server, and cannot be framed.
const POLICY: &str =
    "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const JSON: &str = "application/json";

type Refusal = (StatusCode, String);

pub(super) async fn respond(
    request: Request<Incoming>,
    port: u16,
    playground: Arc<Playground>,
) -> Result<Response<Full<Bytes>>, Infallible> {
    let (status, (content_type, body)) = match route(request, port, playground).await {
        Ok(content) => (StatusCode::OK, content),
        Err((status, message)) => (status, (JSON, json!({ "error": message }).to_string().into())),
    };
    let mut response = Response::new(Full::new(body));
    *response.status_mut() = status;
    response.headers_mut().extend(
        [
            (header::CONTENT_TYPE, content_type),
            (header::CONTENT_SECURITY_POLICY, POLICY),
            (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
            (header::CACHE_CONTROL, "no-store"),
        ]
        .map(|(name, value)| (name, HeaderValue::from_static(value))),
    );
    Ok(response)
}

async fn route(
    request: Request<Incoming>,
    port: u16,
    playground: Arc<Playground>,
) -> Result<(&'static str, Bytes), Refusal> {
    check_sender(&request, port)?;
    let reads = matches!(*request.method(), Method::GET | Method::HEAD);
    let answer = match (request.uri().path(), request.method() == Method::POST) {
        ("/api/catalogue", _) if reads => playground.catalogue(),
        ("/api/check", true) => call(request, move |query| playground.check(&query)).await?,
        ("/api/seek", true) => call(request, move |query| playground.seek(&query)).await?,
        ("/api/history", true) => call(request, move |query| playground.history(&query)).await?,
        (path, _) => {
            let asset = assets::find(path)
                .filter(|_| reads)
                .map(|(content_type, bytes)| (content_type, Bytes::from_static(bytes)));
            return asset.ok_or((StatusCode::NOT_FOUND, "there is no such page".to_owned()));
        }
    };
    Ok((JSON, answer.to_string().into()))
}

/// Refuses other sites' pages, whether they ask directly or through a name that they point here.
fn check_sender(request: &Request<Incoming>, port: u16) -> Result<(), Refusal> {
    let is_ours = |authority: &str| {
        let (host, given) = authority.split_once(':').unwrap_or((authority, "80"));
        (host == "127.0.0.1" || host.eq_ignore_ascii_case("localhost")) && given == port.to_string()
    };
    let values = |name: header::HeaderName| {
        request.headers().get_all(name).into_iter().map(|value| value.to_str().unwrap_or_default())
    };
    let is_local = values(header::HOST).count() == 1
        && values(header::HOST).all(is_ours)
        && request.uri().authority().is_none_or(|authority| is_ours(authority.as_str()))
        && values(header::ORIGIN).all(|origin| origin.strip_prefix("http://").is_some_and(is_ours));
    if is_local {
        Ok(())
    } else {
        Err((StatusCode::FORBIDDEN, "the playground answers only its own page".to_owned()))
    }
}

/// Reads a JSON query, and answers it on another thread.
async fn call<Query: DeserializeOwned>(
    request: Request<Incoming>,
    answer: impl FnOnce(Query) -> Result<Json, String> + Send + 'static,
) -> Result<Json, Refusal> {
    let body = tokio::time::timeout(PATIENCE, read_body(request.into_body())).await;
    let body = body.map_err(|_| {
        (StatusCode::REQUEST_TIMEOUT, "the request took too long to arrive".to_owned())
    })??;
    let work = move || {
        serde_json::from_slice(&body)
            .map_err(|error| format!("bad request: {error}"))
            .and_then(answer)
    };
    let answered = tokio::task::spawn_blocking(work)
        .await
        .map_err(|error| (StatusCode::INTERNAL_SERVER_ERROR, error.to_string()))?;
    answered.map_err(|message| (StatusCode::BAD_REQUEST, message))
}

async fn read_body(mut body: Incoming) -> Result<Vec<u8>, Refusal> {
    let (mut bytes, mut length) = (Vec::new(), 0_u64);
    while length.saturating_add(body.size_hint().lower()) <= MOST_DRAINED_BYTES {
        match body
            .frame()
            .await
            .transpose()
            .map_err(|error| (StatusCode::BAD_REQUEST, error.to_string()))?
        {
            Some(frame) => {
                let data = frame.into_data().unwrap_or_default();
                length += data.len() as u64;
                bytes.extend_from_slice(&data[..data.len().min(MOST_BODY_BYTES - bytes.len())]);
            }
            None if length == bytes.len() as u64 => return Ok(bytes),
            None => break,
        }
    }
    Err((
        StatusCode::PAYLOAD_TOO_LARGE,
        "the program and its input are over the playground's limit of 1 MiB".to_owned(),
    ))
}
