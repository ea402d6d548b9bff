//! `esorun serve`.

use std::io::{self, Write};
use std::net::{Ipv4Addr, Ipv6Addr, TcpListener};

use clap::Args;

use super::failure::Failure;
use super::link;
use super::program::ProgramArgs;
use crate::playground::{self, Playground};

const USUAL_PORT: u16 = 8642;

#[derive(Args, Debug)]
pub(super) struct ServeArgs {
    /// The port on 127.0.0.1 and [::1]; 0 takes any that is free [default: 8642, or any if that is taken]
    #[arg(long, value_name = "N")]
    port: Option<u16>,

    #[command(flatten)]
    program: ProgramArgs,
}

pub(super) fn serve(args: &ServeArgs) -> Result<(), Failure> {
    let playground = match args.program.file.is_some() || args.program.source.text.is_some() {
        true => {
            let (program, called) = link::for_page(args.program.load()?)?;
            Playground::opening_with(program, called)
        }
        false => Playground::default(),
    };
    let bind = |port: u16| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let listener = args.port.map_or_else(|| bind(USUAL_PORT).or_else(|_| bind(0)), bind);
    let cannot_serve = |error: io::Error| {
        Failure::usage_with_hint(
            format!("cannot serve: {error}"),
            "`--port 0` takes any port that is free",
        )
    };
    let listener = listener.map_err(cannot_serve)?;
    let address = listener.local_addr().map_err(cannot_serve)?;
    // Where there is no IPv6, or the port is taken there, the address that is printed still works.
    let on_ipv6 = TcpListener::bind((Ipv6Addr::LOCALHOST, address.port()));
    writeln!(io::stdout(), "The playground is at http://{address}/ (Ctrl-C stops it)")?;
    let Err(error) = playground::serve([listener].into_iter().chain(on_ipv6).collect(), playground);
    Err(cannot_serve(error))
}
