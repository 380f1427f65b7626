//! The time of each stage beside that of merely parsing the file, and how time and memory grow with the part.
//!
//!     cargo bench                        both tables, on the fixtures
//!     cargo bench -- stages SHEET...     the stages, on other sheets
//!     cargo bench -- growth

#[path = "../tests/command/sheets.rs"]
mod sheets;

use orthosolid::{Options, SheetFile};
use std::hint::black_box;
use std::io::Cursor;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// The stages that the library logs, in order.
const STAGES: [&str; 5] = ["read", "sheet", "solve", "measure", "step"];
/// Each figure is the median of up to this many runs, or of as many as start within `PATIENCE`.
const RUNS: usize = 15;
const PATIENCE: Duration = Duration::from_secs(1);

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    match arguments.split_first().map(|(mode, rest)| (mode.as_str(), rest)) {
        None => {
            stages(&fixtures());
            growth();
        }
        Some(("stages", [])) => stages(&fixtures()),
        Some(("stages", paths)) => stages(&Vec::from_iter(paths.iter().map(PathBuf::from))),
        Some(("growth", [])) => growth(),
        Some(("one", [path])) => measure_one(Path::new(path)),
        Some(_) => eprintln!("usage: cargo bench -- [stages [SHEET...] | growth]"),
    }
}

fn fixtures() -> Vec<PathBuf> {
    let folder = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures")).unwrap();
    let mut paths: Vec<PathBuf> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "dxf" || extension == "dwg"));
    paths.sort();
    paths
}

/// Bytes to STEP text, for every part. Gives the last one's status and the number of faces in all.
fn convert(sheet: &[u8]) -> (&'static str, usize) {
    let (file, mut options, mut faces) = (SheetFile::new(sheet), Options::default(), 0);
    for part in 1.. {
        options.part = NonZeroUsize::new(part);
        let Ok(conversion) = file.convert(&options) else { break };
        let solid = conversion.solutions().first();
        black_box(solid.map(|solid| solid.step("part")));
        faces += solid.map_or(0, |solid| solid.measures().faces);
        if part >= conversion.report().part_count {
            return (conversion.status().name(), faces);
        }
    }
    ("unreadable", 0)
}

/// The baseline: the parser alone, with nothing done to what it returns.
fn parse(sheet: &[u8]) {
    let stream = Cursor::new(sheet.to_vec());
    let _ = black_box(if sheet.starts_with(b"AC10") {
        acadrust::DwgReader::from_stream(stream).read()
    } else {
        acadrust::DxfReader::from_reader(stream).and_then(|reader| reader.read())
    });
}

fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}

fn milliseconds<T>(mut work: impl FnMut() -> T) -> f64 {
    let start = Instant::now();
    median((0..RUNS).take_while(|run| *run == 0 || start.elapsed() < PATIENCE).map(|_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64() * 1e3
    }))
}

/// Collects the library's "stage: 1.23 ms" records.
struct StageLog(Mutex<Vec<(String, f64)>>);

static STAGE_LOG: StageLog = StageLog(Mutex::new(Vec::new()));

impl log::Log for StageLog {
    fn enabled(&self, metadata: &log::Metadata) -> bool {
        metadata.target() == "orthosolid::timing"
    }

    fn log(&self, record: &log::Record) {
        if self.enabled(record.metadata()) {
            let text = record.args().to_string();
            let (stage, time) = text.trim_end_matches(" ms").split_once(": ").unwrap();
            self.0.lock().unwrap().push((stage.to_owned(), time.parse().unwrap()));
        }
    }

    fn flush(&self) {}
}

fn stages(paths: &[PathBuf]) {
    log::set_logger(&STAGE_LOG).unwrap();
    log::set_max_level(log::LevelFilter::Info);
    let print = |name: &str, cells: Vec<String>| {
        println!("{name:32.32}{}", String::from_iter(cells.iter().map(|cell| format!("{cell:>10}"))));
    };
    let figures = |values: &[f64]| values.iter().map(|value| format!("{value:.2}")).collect();
    print("milliseconds", STAGES.iter().chain(&["whole", "parse", "ratio"]).map(ToString::to_string).collect());
    let mut rows: Vec<Vec<f64>> = Vec::new();
    for path in paths {
        let sheet = std::fs::read(path).unwrap();
        let (whole, baseline) = (milliseconds(|| convert(&sheet)), milliseconds(|| parse(&sheet)));
        let logged = std::mem::take(&mut *STAGE_LOG.0.lock().unwrap());
        let times = STAGES.map(|stage| median(logged.iter().filter(|(name, _)| name == stage).map(|(_, time)| *time)));
        let row = [&times[..], &[whole, baseline, whole / baseline]].concat();
        let name = PathBuf::from_iter(path.iter().skip(path.iter().count().saturating_sub(2)));
        print(&name.to_string_lossy(), figures(&row));
        rows.push(row);
    }
    let over_sheets = |value: &dyn Fn(&Vec<f64>) -> f64| median(rows.iter().map(value));
    print("median", figures(&Vec::from_iter((0..STAGES.len() + 3).map(|column| over_sheets(&|row| row[column])))));
    let share = |column: usize| format!("{:.0} %", over_sheets(&|row| 100.0 * row[column] / row[STAGES.len()]));
    print("median share", (0..STAGES.len()).map(share).collect());
}

fn growth() {
    println!("\n{:16}{:>10}{:>8}{:>12}{:>10}", "growth", "status", "faces", "ms", "peak MB");
    let families = [
        ("plate with holes", [sheets::plate_with_holes(10, 10), sheets::plate_with_holes(40, 25)]),
        ("called holes", [sheets::plate_with_callouts(5, 4), sheets::plate_with_callouts(20, 10)]),
        ("parts in a file", [sheets::blocks(10), sheets::blocks(100)]),
        ("stepped block", [sheets::stepped_block(48), sheets::stepped_block(498)]),
    ];
    for (name, pair) in families {
        let [small, large] = pair.map(|sheet| {
            let (status, faces, time, memory) = measure_apart(&sheet.dxf());
            println!("{name:16}{status:>10}{faces:>8}{time:>12.1}{memory:>10.1}");
            (time, memory)
        });
        println!("{:34}{:>12.1}{:>10.1}", "  times as much", large.0 / small.0, large.1 / small.1);
    }
}

/// Peak memory is kept for a whole process, so each sheet gets its own.
fn measure_apart(sheet: &str) -> (String, usize, f64, f64) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, sheet).unwrap();
    let child = Command::new(std::env::current_exe().unwrap()).arg("one").arg(file.path()).output().unwrap();
    serde_json::from_slice(&child.stdout).unwrap()
}

fn measure_one(path: &Path) {
    let sheet = std::fs::read(path).unwrap();
    let (status, faces) = convert(&sheet);
    let megabytes = peak_kilobytes().unwrap_or(0.0) / 1024.0;
    println!("{}", serde_json::json!([status, faces, milliseconds(|| convert(&sheet)), megabytes]));
}

/// Known on Linux only.
fn peak_kilobytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
}
