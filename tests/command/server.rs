//! `orthosolid review` as its page talks to it. The page itself is tested by `scripts/review/check.py`.

use crate::batch::redone;
use crate::desk::{Desk, assert_volume};
use crate::parts::{ANGLE_VOLUME, angle, angle_missing_a_line};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

/// It is killed when it is dropped.
pub struct Server {
    process: Child,
    host: String,
    token: String,
}

impl Server {
    pub fn start(desk: &Desk, folder: &str) -> Self {
        Self::of(&mut desk.command(&format!("review {folder} --no-open -q")))
    }

    fn of(command: &mut Command) -> Self {
        let mut process = command.stdout(Stdio::piped()).spawn().unwrap();
        let address = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (host, token) = address.strip_prefix("http://").unwrap().trim_end_matches('/').split_once('/').unwrap();
        Self { process, host: host.to_owned(), token: token.to_owned() }
    }

    /// The status and the body of the answer.
    fn send(&self, start: &str, headers: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.write_all(format!("{start} HTTP/1.1\r\n{headers}Connection: close\r\n\r\n{body}").as_bytes()).unwrap();
        let mut answer = String::new();
        stream.read_to_string(&mut answer).unwrap();
        (answer[9..12].parse().unwrap(), answer.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    fn get(&self, path: &str) -> (u16, String) {
        self.send(&format!("GET /{}/{path}", self.token), &format!("Host: {}\r\n", self.host), "")
    }

    pub fn state(&self, link: &str) -> Value {
        let (_, body) = self.get(&format!(".orthosolid/sheet/{link}"));
        serde_json::from_str(&body).expect(&body)
    }

    fn post(&self, action: &str, link: &str, body: &Value) -> (u16, String) {
        let (host, body) = (&self.host, body.to_string());
        let headers = format!("Host: {host}\r\nOrigin: http://{host}\r\nContent-Length: {}\r\n", body.len());
        self.send(&format!("POST /{}/.orthosolid/{action}/{link}", self.token), &headers, &body)
    }

    fn save(&self, link: &str, settings: &Value) -> (u16, String) {
        self.post("settings", link, &json!({ "revision": self.state(link)["revision"], "settings": settings }))
    }

    pub fn convert(&self, link: &str) -> Value {
        let (_, body) = self.post("convert", link, &json!({}));
        serde_json::from_str(&body).expect(&body)
    }

    /// Signs for the sheet as it was in `seen`.
    pub fn sign(&self, link: &str, seen: &Value, verdict: &str) -> u16 {
        let (revision, solid) = (&seen["revision"], &seen["solid"]);
        let signature =
            json!({ "revision": revision, "solid": solid, "verdict": verdict, "name": "=checker", "comment": "seen" });
        self.post("sign", link, &signature).0
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

fn reviewed(flags: &str) -> (Desk, Server) {
    let desk = Desk::new();
    desk.put("in/gears/a b.dxf", angle_missing_a_line().dxf());
    desk.put("in/good.dxf", angle().dxf());
    desk.run(&format!("batch in -o out{flags}")).exits(0);
    let server = Server::start(&desk, "out");
    (desk, server)
}

const FAULTY: &str = "gears/a%20b.dxf";

fn missing_line() -> Value {
    json!({ "added-lines": [{ "role": "hidden", "from": [47, 0], "to": [47, 10] }] })
}

fn last_cells(desk: &Desk, row: usize) -> Vec<String> {
    let record =
        csv::Reader::from_path(desk.path("out/summary.csv")).unwrap().into_records().nth(row).unwrap().unwrap();
    record.iter().skip(19).map(str::to_owned).collect()
}

#[test]
fn decisions_outlast_a_kill_and_the_next_run_finds_its_work_done() {
    let (desk, server) = reviewed(" --no-repair --stl");
    let archive = desk.tree("in");
    assert_eq!(server.sign(FAULTY, &server.state(FAULTY), "accepted"), 422);
    assert_eq!(server.save(FAULTY, &missing_line()).0, 200);
    let state = server.convert(FAULTY);
    assert_eq!((&state["status"], server.sign(FAULTY, &state, "accepted")), (&json!("exact"), 200));
    drop(server);

    assert_eq!(
        redone(desk.run("batch in -o out --no-repair --stl").says("1 accepted, 0 rejected, 0 lapsed, 1 unchecked")),
        0
    );
    assert_volume(&desk.json("out/gears/a b.dxf.json"), ANGLE_VOLUME);
    assert!(desk.has("out/gears/a b.dxf.stl") && desk.tree("in") == archive);
    let cells = last_cells(&desk, 0);
    assert_eq!([&cells[0], &cells[1], &cells[2], &cells[4]], ["yes", "accepted", "'=checker", "seen"]);
    assert!(cells[3].ends_with('Z') && desk.json("out/gears/a b.dxf.review.json")["format"] == 1);
}

#[test]
fn a_sign_off_belongs_to_the_solid_and_not_to_the_run() {
    let (desk, server) = reviewed("");
    let seen = server.state("good.dxf");
    assert_eq!(server.sign("good.dxf", &seen, "accepted"), 200);
    let seen = server.state("good.dxf");
    drop(server);
    let mut reordered = angle();
    reordered.entities.reverse();
    desk.put("in/good.dxf", reordered.dxf());
    desk.run("batch in -o out --time-limit 30").says("1 accepted");
    desk.run("batch in -o out --scale 1:2").says("0 accepted, 0 rejected, 1 lapsed");
    assert_eq!(last_cells(&desk, 1)[1], "lapsed");
    assert_eq!(Server::start(&desk, "out").sign("good.dxf", &seen, "accepted"), 409);
}

#[test]
fn a_decision_on_an_old_state_is_refused() {
    let (desk, first) = reviewed("");
    let (second, seen) = (Server::start(&desk, "out"), first.state(FAULTY));
    assert_eq!(second.save(FAULTY, &json!({ "scale": 2 })).0, 200);
    assert_eq!(first.post("settings", FAULTY, &json!({ "revision": seen["revision"], "settings": {} })).0, 409);
    // The solid on the screen is about to be replaced.
    assert_eq!(first.sign(FAULTY, &first.state(FAULTY), "accepted"), 409);
    assert_eq!(desk.text("out/gears/a b.dxf.toml"), "version = 1\nscale = 2.0\n");
}

#[test]
fn what_somebody_wrote_by_hand_is_not_lost() {
    let (desk, server) = reviewed("");
    let by_hand = "# from the shop\nunits = 'mm' # sure\n";
    desk.put("out/good.dxf.toml", by_hand);
    assert_eq!(server.state("good.dxf")["settings"]["units"], "mm");
    assert_eq!(server.save("good.dxf", &json!({ "units": "cm" })).0, 200);
    assert_eq!(desk.text("out/good.dxf.toml"), "# from the shop\nversion = 1\nunits = \"cm\"\n");
    assert_eq!(desk.text("out/.orthosolid/replaced/good.dxf.toml"), by_hand);

    let unknown = [("out/good.dxf.toml", "version = 9"), ("out/good.dxf.review.json", r#"{ "format": 9 }"#)];
    unknown.iter().for_each(|(name, text)| desk.put(name, text));
    let state = server.state("good.dxf");
    assert!(state["obstacle"].as_str().unwrap().contains("version 9") && state["review"]["state"] == "unreadable");
    assert_eq!([server.save("good.dxf", &json!({})).0, server.sign("good.dxf", &state, "rejected")], [422; 2]);
    assert!(unknown.iter().all(|(name, text)| desk.text(name) == *text));
}

#[test]
fn without_its_drawing_a_sheet_is_signed_off_but_not_converted() {
    let (desk, server) = reviewed("");
    std::fs::remove_dir_all(desk.path("in")).unwrap();
    let state = server.state("good.dxf");
    assert!(state["obstacle"].as_str().unwrap().contains("not found") && state["page"]["status"] == "exact");
    assert_eq!(
        [server.post("convert", "good.dxf", &json!({})).0, server.sign("good.dxf", &state, "accepted")],
        [422, 200]
    );
    assert!(desk.has("out/good.dxf.step"));
}

#[test]
fn one_part_of_several_is_corrected_alone() {
    let (desk, mut sheet) = (Desk::new(), angle_missing_a_line());
    for (corner, size) in [([400.0, 0.0], [50.0, 22.0]), ([400.0, 200.0], [50.0, 35.0]), ([470.0, 0.0], [35.0, 22.0])] {
        sheet.rectangle([corner[0], corner[1] / 5.0 - 300.0], size);
    }
    desk.put("in/set.dxf", sheet.dxf());
    desk.run("batch in -o out --parts --no-repair").exits(0).says("1 exact, 0 ambiguous, 0 repaired, 1 failed");
    let server = Server::start(&desk, "out");
    let mut settings = missing_line();
    let regions = [("front", [-5, -5, 85, 35]), ("top", [-5, 45, 85, 95]), ("right", [95, -5, 145, 35])];
    settings["views"] = regions.iter().map(|(name, region)| json!({ "name": name, "region": region })).collect();
    assert_eq!(server.save("set.dxf.part1", &settings).0, 200);
    assert_eq!(server.convert("set.dxf.part1")["status"], "exact");
    drop(server);
    assert_eq!(redone(desk.run("batch in -o out --parts --no-repair").says("2 exact")), 0);
    assert_volume(&desk.json("out/set.dxf.part1.json"), ANGLE_VOLUME);
}

#[test]
fn only_the_page_with_the_token_is_answered() {
    let (desk, server) = reviewed("");
    let (host, token) = (&server.host, &server.token);
    assert!(host.starts_with("127.0.0.1:") && token.len() == 32 && *token != Server::start(&desk, "out").token);
    let own = format!("Host: {host}\r\n");
    let (index, convert) = (format!("GET /{token}/"), format!("POST /{token}/.orthosolid/convert/good.dxf"));
    let cases = [
        (&*index, own.clone(), 200),
        (&index, own.replace("127.0.0.1", "localhost"), 200),
        ("GET /", own.clone(), 403),
        (&format!("GET /{}/", "0".repeat(32)), own.clone(), 403),
        (&index, own.replace("127.0.0.1", "other.example"), 403),
        (&index, format!("{own}Origin: http://other.example\r\n"), 403),
        (&convert, own.clone(), 403),
        (&convert, format!("{own}Origin: null\r\n"), 403),
        (&convert, format!("{own}Origin: http://{host}\r\n"), 200),
        (&convert, format!("{own}Origin: http://{host}\r\nContent-Length: 5000000\r\n"), 413),
        (&convert, format!("{own}Origin: http://{host}\r\nTransfer-Encoding: chunked\r\n"), 413),
        (&format!("DELETE /{token}/good.dxf.step"), format!("{own}Origin: http://{host}\r\n"), 405),
    ];
    for (start, headers, status) in cases {
        assert_eq!(server.send(start, &headers, "").0, status, "{start} {headers}");
    }
    assert_eq!(server.post("settings", "good.dxf", &json!([1])).0, 422);
    assert_eq!(server.save("good.dxf", &json!({ "scale": -1 })).0, 422);
}

#[test]
fn only_results_within_the_folder_are_served() {
    let (desk, server) = reviewed("");
    desk.put("out/notes.step", "private");
    desk.put("private.step", "private");
    assert_eq!(server.get("good.dxf.step"), (200, desk.text("out/good.dxf.step")));
    assert_eq!(server.get("summary.csv").0, 200);
    for path in
        ["notes.step", "../private.step", "%2E%2E/private.step", "..%2Fprivate.step", ".orthosolid/archive.json"]
    {
        assert_eq!(server.get(path).0, 404, "{path}");
    }
    assert_eq!(server.post("settings", "../private", &json!({ "revision": "", "settings": {} })).0, 404);
}

#[cfg(unix)]
#[test]
fn a_link_out_of_the_folder_is_neither_read_nor_written() {
    use std::os::unix::fs::symlink;
    let (desk, server) = reviewed("");
    let seen = server.state(FAULTY);
    desk.put("private.step", "private");
    std::fs::remove_file(desk.path("out/good.dxf.step")).unwrap();
    symlink("../private.step", desk.path("out/good.dxf.step")).unwrap();
    std::fs::rename(desk.path("out/gears"), desk.path("elsewhere")).unwrap();
    symlink("../elsewhere", desk.path("out/gears")).unwrap();
    let before = desk.tree("elsewhere");
    assert_eq!([server.get("good.dxf.step").0, server.sign(FAULTY, &seen, "rejected")], [403; 2]);
    assert!(desk.tree("elsewhere") == before);
}

#[test]
fn a_folder_that_no_run_made_and_a_port_in_use_are_named() {
    let (desk, server) = reviewed("");
    desk.run("review in --no-open").exits(2).says("not the output folder of a run");
    let port = server.host.split_once(':').unwrap().1;
    desk.run(&format!("review out --no-open --port {port}")).exits(2).says(&format!("cannot listen on port {port}"));
}

#[cfg(target_os = "linux")]
#[test]
fn the_browser_is_opened_at_an_address_that_works_once() {
    use std::os::unix::fs::PermissionsExt;
    let (desk, _) = reviewed("");
    desk.put("bin/xdg-open", format!("#!/bin/sh\necho \"$1\" > '{}'\n", desk.path("opened").display()));
    std::fs::set_permissions(desk.path("bin/xdg-open"), std::fs::Permissions::from_mode(0o755)).unwrap();
    crate::desk::Ran::of(desk.program("mkfifo").arg("opened")).exits(0);
    let server = Server::of(desk.command("review out -q").env("PATH", desk.path("bin")));
    let opened = desk.text("opened");
    let path = opened.trim().strip_prefix(&format!("http://{}", server.host)).unwrap();
    assert!(!path.contains(&server.token));
    let visit = || server.send(&format!("GET {path}"), &format!("Host: {}\r\n", server.host), "").0;
    assert_eq!([visit(), visit()], [303, 403]);
}
