//! The back end that is `esorun serve`. This file accepts connections.

mod assets;
mod http;
mod live_answer;
mod sender;

use std::convert::Infallible;
use std::io;
use std::sync::Arc;
use std::time::Duration;

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio_io_timeout::TimeoutStream;

use super::api::Playground;
use http::Server;

const MAX_CONNECTIONS: usize = 256;
const MAX_THREADS: usize = 16;
const MAX_HEADER_BYTES: usize = 64 << 10;

/// Serves until the process ends. Programs run on other threads, so none can hold up the page.
pub(crate) fn serve(
    listeners: Vec<std::net::TcpListener>,
    playground: Playground,
) -> io::Result<Infallible> {
    // Long runs get only half the threads, which leaves the rest for the editor's questions.
    let server = Arc::new(Server::new(playground, MAX_THREADS / 2));
    let places = Arc::new(Semaphore::new(MAX_CONNECTIONS));
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .max_blocking_threads(MAX_THREADS)
        .build()?;
    runtime.block_on(async {
        for listener in listeners {
            listener.set_nonblocking(true)?;
            tokio::spawn(accept(TcpListener::from_std(listener)?, places.clone(), server.clone()));
        }
        std::future::pending().await
    })
}

async fn accept(listener: TcpListener, places: Arc<Semaphore>, server: Arc<Server>) {
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            // The system is out of descriptors, or the peer has gone. Both pass.
            tokio::time::sleep(Duration::from_millis(50)).await;
            continue;
        };
        let _ = stream.set_nodelay(true);
        let (place, server) = (places.clone().acquire_owned().await, server.clone());
        tokio::spawn(async move {
            // A connection that fails concerns only the peer that broke it.
            let _ = converse(stream, server, http::PEER_TIMEOUT).await;
            drop(place);
        });
    }
}

/// Answers one connection, until the peer closes it or keeps the server waiting for `timeout`.
async fn converse(
    stream: impl AsyncRead + AsyncWrite,
    server: Arc<Server>,
    timeout: Duration,
) -> hyper::Result<()> {
    let mut stream = TimeoutStream::new(stream);
    stream.set_write_timeout(Some(timeout));
    let service = service_fn(move |request| server.clone().respond(request));
    http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(timeout)
        .max_buf_size(MAX_HEADER_BYTES)
        .serve_connection(TokioIo::new(Box::pin(stream)), service)
        .await
}

#[cfg(test)]
mod tests {
    use std::error::Error;
    use std::io::Write;

    use super::*;

    #[test]
    fn a_peer_that_never_reads_is_dropped() {
        let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        let mut peer = std::net::TcpStream::connect(listener.local_addr().unwrap()).unwrap();
        let (stream, _) = listener.accept().unwrap();
        stream.set_nonblocking(true).unwrap();
        // The answers come to more than the system will buffer.
        let requests = "GET /api.js HTTP/1.1\r\nHost: localhost\r\n\r\n".repeat(20_000);
        let still_open = peer.try_clone().unwrap();
        std::thread::spawn(move || peer.write_all(requests.as_bytes()));

        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        let error = runtime.block_on(async {
            let stream = tokio::net::TcpStream::from_std(stream).unwrap();
            let server = Arc::new(Server::new(Playground::default(), 1));
            converse(stream, server, Duration::from_millis(500)).await.unwrap_err()
        });
        let cause = error.source().and_then(|cause| cause.downcast_ref::<io::Error>());
        assert_eq!(cause.map(io::Error::kind), Some(io::ErrorKind::TimedOut), "{error:?}");
        drop(still_open);
    }
}
