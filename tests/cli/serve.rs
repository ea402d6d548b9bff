use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;

use serde_json::{Value, json};

use crate::support::Sandbox;

struct Server {
    child: Child,
    address: String,
    _folder: Sandbox,
}

impl Server {
    fn start(arguments: &str) -> Self {
        let folder = Sandbox::new();
        folder.write("hello.wiwh", "/ +33 semitones :: / listen closely :: / -23 semitones ::");
        folder.write("main.wiwh", folder.read("examples/wiwh-ih/encore.wiwh"));
        let (mut child, mut line) =
            (folder.spawn(&format!("serve --port 0 {arguments}")), String::new());
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
        Self { child, address: line.split('/').nth(2).unwrap().to_owned(), _folder: folder }
    }

    /// The status and the body of the answer. `HERE` in the head stands for the server's address.
    fn send(&self, head: &str, body: &str) -> (u16, String) {
        let (mut stream, mut answer) = (TcpStream::connect(&self.address).unwrap(), String::new());
        write!(
            stream,
            "{}\r\nConnection: close\r\n\r\n{body}",
            head.replace("HERE", &self.address)
        )
        .unwrap();
        stream.read_to_string(&mut answer).unwrap();
        (answer[9..12].parse().unwrap(), answer.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    fn ask(&self, route: &str, query: &Value) -> Value {
        let body = query.to_string();
        let (status, answer) = self.send(
            &format!("POST /api/{route} HTTP/1.1\r\nHost: HERE\r\nContent-Length: {}", body.len()),
            &body,
        );
        assert_eq!(status, 200, "{answer}");
        serde_json::from_str(&answer).unwrap()
    }

    fn seek(&self, program: &Value, step: u64) -> Value {
        let mut answers = std::iter::repeat_with(|| {
            self.ask("seek", &json!({ "program": program, "step": step }))
        });
        answers.find(|view| view["arrived"] == true).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

#[test]
fn only_its_own_page_is_answered() {
    let server = Server::start("");
    assert!(server.address.starts_with("127.0.0.1:"));
    for (head, status) in [
        ("GET / HTTP/1.1\r\nHost: HERE\r\nOrigin: http://HERE", 200),
        ("GET / HTTP/1.1\r\nHost: example.org", 403),
        ("GET / HTTP/1.1\r\nHost: 127.0.0.1:1", 403),
        ("GET / HTTP/1.0", 403),
        ("GET / HTTP/1.1\r\nHost: HERE\r\nOrigin: http://example.org", 403),
        ("GET / HTTP/1.1\r\nHost: HERE\r\nOrigin: null", 403),
        ("GET /../hello.wiwh HTTP/1.1\r\nHost: HERE", 404),
        ("POST /api/check HTTP/1.1\r\nHost: HERE\r\nContent-Length: 99999999999", 413),
        ("POST /api/check HTTP/1.1\r\nHost: HERE\r\nContent-Length: 0", 400),
    ] {
        assert_eq!(server.send(head, "").0, status, "{head}");
    }
}

#[test]
fn calls_reach_only_the_examples_and_what_the_given_file_called() {
    let program =
        json!({ "lang": "wiwh-ih", "source": Sandbox::new().text("examples/wiwh-ih/encore.wiwh") });
    assert_eq!(Server::start("").seek(&program, 1000)["output"], "Hello!\nHello!\n");
    assert_eq!(Server::start("main.wiwh").seek(&program, 1000)["output"], "!!");
}

#[test]
fn any_step_is_the_same_from_either_direction() {
    let (server, program) = (
        Server::start(""),
        json!({ "lang": "mott", "source": "many Zero. unit One. Repeat. To many unit many. Equal unit unit Repeat." }),
    );
    for step in [3_000_001, 17, 2_048_001, 3_000_001, 1025] {
        assert_eq!(
            server.seek(&program, step)["state"]["variables"]["rows"]["many"],
            (step - 2) / 2,
            "at step {step}"
        );
    }
}

#[test]
fn slow_steps_still_make_progress() {
    let (server, program) = (
        Server::start(""),
        json!({ "lang": "mawp", "source": format!("3{}[!!W%]", "!W".repeat(18)) }),
    );
    let mut step = 0;
    for _ in 0..3 {
        let view = server.ask("seek", &json!({ "program": program, "step": step, "run": {} }));
        assert!(
            view["arrived"] == false && view["step"].as_u64().unwrap() > step,
            "{}",
            view["step"]
        );
        step = view["step"].as_u64().unwrap();
    }
}

#[test]
fn a_fault_or_a_limit_keeps_the_output_and_can_be_stepped_back_from() {
    let server = Server::start("");
    let faulty = json!({ "lang": "mawp", "source": "😀\r\n7:::", "input": "" });
    let view = server.seek(&faulty, 99);
    assert_eq!(
        (&view["step"], &view["output"], &view["ending"]["kind"]),
        (&json!(3), &json!("71"), &json!("fault"))
    );
    assert_eq!(view["next"]["span"]["range"], json!([7, 8]));
    assert_eq!(server.seek(&faulty, 2)["output"], "7");

    let view = server.seek(&json!({ "lang": "mawp", "source": "5:[!]" }), 100_000_000);
    assert_eq!((&view["output"], &view["ending"]["kind"]), (&json!("5"), &json!("limit")));
}
