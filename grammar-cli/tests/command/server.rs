//! A running `grammar play`, and plain HTTP to it.

use crate::support::command;
use serde_json::Value;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::PathBuf;
use std::process::{Child, Stdio};
use tempfile::TempDir;

pub struct Server {
    process: Child,
    directory: TempDir,
    /// As in `127.0.0.1:8080`.
    pub address: String,
}

pub struct Reply {
    pub status: u16,
    /// The head and the body.
    pub text: String,
}

impl Server {
    /// Serves the first of `files`, in a scratch directory that has them all.
    pub fn start(files: &[(&str, &str)], options: &[&str]) -> Self {
        let directory = tempfile::tempdir().unwrap();
        for (name, text) in files {
            std::fs::write(directory.path().join(name), text).unwrap();
        }
        let mut play = command();
        play.args(["play", files[0].0]).args(options).current_dir(&directory);
        let mut process = play.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let url = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let address = url.strip_prefix("http://").unwrap().strip_suffix('/').unwrap().into();
        Self { process, directory, address }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.directory.path().join(name)
    }

    /// Sends a request as it is given, and no more. In `head`, `{here}` stands for the address.
    pub fn send(&self, head: &str, body: &[u8]) -> Reply {
        let head = head.replace("{here}", &self.address).replace('\n', "\r\n");
        let mut stream = TcpStream::connect(&self.address).unwrap();
        // In one piece: a server that refuses the head closes the connection without more reading.
        let head = format!("{head}\r\nConnection: close\r\n\r\n");
        stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
        _ = stream.shutdown(std::net::Shutdown::Write);
        let mut text = String::new();
        stream.read_to_string(&mut text).unwrap();
        Reply { status: text.split(' ').nth(1).unwrap().parse().unwrap(), text }
    }

    pub fn post(&self, topic: &str, body: &[u8]) -> Reply {
        let length = body.len();
        self.send(
            &format!("POST /{topic} HTTP/1.1\nHost: {{here}}\nContent-Length: {length}"),
            body,
        )
    }

    pub fn ask(&self, topic: &str, question: Value) -> Value {
        let Reply { status, text } = self.post(topic, question.to_string().as_bytes());
        assert_eq!(status, 200, "{text}");
        serde_json::from_str(text.split_once("\r\n\r\n").unwrap().1).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
