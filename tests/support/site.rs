//! Routes on a loopback port, in a runtime of their own.

use std::net::SocketAddr;

use tokio::runtime::Runtime;

pub struct Site {
    pub address: SocketAddr,
    pub runtime: Runtime,
}

impl Site {
    pub fn serve(routes: axum::Router) -> Self {
        let runtime = Runtime::new().unwrap();
        let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0")).unwrap();
        let address = listener.local_addr().unwrap();
        runtime.spawn(async { axum::serve(listener, routes).await });
        Self { address, runtime }
    }
}
