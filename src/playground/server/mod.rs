//! Accepts connections.

mod assets;
mod http;

use std::convert::Infallible;
use std::io;
use std::sync::Arc;
use std::time::Duration;

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpListener;
use tokio::sync::Semaphore;

use super::api::Playground;

const MOST_CONNECTIONS: usize = 256;
const MOST_PROGRAMS_AT_ONCE: usize = 16;
const MOST_HEADER_BYTES: usize = 64 << 10;

/// Serves until the process ends. Programs run on other threads, so none can hold up the page.
pub(crate) fn serve(
    listener: std::net::TcpListener,
    playground: Playground,
) -> io::Result<Infallible> {
    let (port, playground) = (listener.local_addr()?.port(), Arc::new(playground));
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .max_blocking_threads(MOST_PROGRAMS_AT_ONCE)
        .build()?;
    runtime.block_on(async {
        let (listener, places) =
            (TcpListener::from_std(listener)?, Arc::new(Semaphore::new(MOST_CONNECTIONS)));
        loop {
            let place = places.clone().acquire_owned().await;
            let Ok((stream, _)) = listener.accept().await else {
                // The system is out of descriptors, or the peer has gone. Both pass.
                tokio::time::sleep(Duration::from_millis(50)).await;
                continue;
            };
            let _ = stream.set_nodelay(true);
            let playground = playground.clone();
            let service =
                service_fn(move |request| http::respond(request, port, playground.clone()));
            let mut builder = http1::Builder::new();
            builder
                .timer(TokioTimer::new())
                .header_read_timeout(http::PATIENCE)
                .max_buf_size(MOST_HEADER_BYTES);
            let connection = builder.serve_connection(TokioIo::new(stream), service);
            tokio::spawn(async move {
                // A connection that fails concerns only the peer that broke it.
                let _ = connection.await;
                drop(place);
            });
        }
    })
}
