//! Listening on loopback keeps other computers out. This keeps out other sites' pages, which the
//! user's own browser could be made to send here.

use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

pub async fn only_from_here(State(port): State<u16>, request: Request, next: Next) -> Response {
    let mut response = match refusal(request.headers(), port) {
        Some(message) => (StatusCode::FORBIDDEN, message).into_response(),
        None => next.run(request).await,
    };
    for (name, value) in [
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::X_FRAME_OPTIONS, "DENY"),
        (header::CACHE_CONTROL, "no-store"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

fn refusal(headers: &HeaderMap, port: u16) -> Option<String> {
    // A site whose own name has been pointed at 127.0.0.1 still sends that name as the Host.
    let suffix = if port == 80 { String::new() } else { format!(":{port}") };
    let hosts = ["127.0.0.1", "localhost"].map(|name| format!("{name}{suffix}"));
    let Some(host) =
        hosts.iter().find(|&host| headers.get(header::HOST).is_some_and(|it| it == host))
    else {
        return Some(format!("this server answers only to the Host {} or {}", hosts[0], hosts[1]));
    };
    let is_foreign =
        headers.get(header::ORIGIN).is_some_and(|origin| *origin != format!("http://{host}"));
    is_foreign.then(|| "this server answers only its own page, and no other Origin".into())
}
