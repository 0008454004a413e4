//! `carpc lsp`: the language server, over standard input and output.
//!
//! One thread answers every request from a [`snapshot`] of the compiler's front end. What may be
//! slow, the survey and the search, runs in the [`background`].

mod background;
mod client;
mod complete;
mod context;
mod documents;
mod findings;
mod glossary;
mod hover;
mod location;
mod navigate;
mod rename;
mod server;
mod snapshot;
mod text;

use std::error::Error;

use lsp_server::Connection;
use serde_json::json;

/// Answers an editor until it says goodbye.
pub fn serve() -> Result<(), Box<dyn Error>> {
    let (connection, threads) = Connection::stdio();
    let (id, params) = connection.initialize_start()?;
    let client = client::Client::new(&params);
    let name = json!({ "name": "carpc", "version": env!("CARGO_PKG_VERSION") });
    connection
        .initialize_finish(id, json!({ "capabilities": client.offer(), "serverInfo": name }))?;

    let was_shut_down = server::Server::new(connection, client, &params)?.run();
    threads.join()?;
    if was_shut_down { Ok(()) } else { Err("the editor left without a shutdown".into()) }
}
