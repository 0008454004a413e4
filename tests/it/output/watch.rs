//! `carpc watch`, over real saves.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use super::PINE;
use crate::cli::Folder;

struct Watch(Child, Receiver<String>);

impl Watch {
    fn new(folder: &Folder, arguments: &str) -> Self {
        let mut child = folder.command(arguments).stderr(Stdio::piped()).spawn().unwrap();
        let (lines, (sender, receiver)) =
            (BufReader::new(child.stderr.take().unwrap()).lines(), mpsc::channel());
        thread::spawn(move || lines.map_while(Result::ok).try_for_each(|line| sender.send(line)));
        Self(child, receiver)
    }

    /// All that it says of the next save.
    fn news(&self) -> String {
        let lines =
            std::iter::repeat_with(|| self.1.recv_timeout(Duration::from_secs(120)).unwrap());
        lines.take_while(|line| !line.starts_with("waiting")).collect()
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

#[test]
fn each_save_is_compiled_and_an_error_keeps_the_last_output() {
    let folder = Folder::new();
    // As editors save: a new file takes the old one's place.
    let save = |name: &str, text: &str| {
        folder.write("draft", text);
        fs::rename(folder.path("draft"), folder.path(name)).unwrap();
    };
    let design = |length| format!("use \"./shop.carp\"\npart rail: pine {{ length = {length} }}");
    save("job.carp", &design("700mm"));
    let watch = Watch::new(&folder, "watch job.carp -o plan.html --effort 0.02");
    assert!(watch.news().contains("shop.carp"));

    save("shop.carp", PINE);
    assert!(watch.news().contains("wrote plan.html: material 6.00"));
    let good = folder.read("plan.html");
    assert!(good.contains("700 mm"));

    save("job.carp", &design("800"));
    assert!(watch.news().contains("kept plan.html"));
    assert_eq!(folder.read("plan.html"), good);

    save("job.carp", &design("800mm"));
    watch.news();
    assert!(folder.read("plan.html").contains("800 mm"));

    save("shop.carp", &PINE.replace("price = 6", "price = 7.25"));
    assert!(watch.news().contains("material 7.25"));
}

#[test]
fn a_slip_that_no_save_would_mend_ends_it() {
    let folder = Folder::new();
    assert!(folder.run("watch rails.carp", 2).err.contains("-o plan.html"));
    assert!(folder.run("watch missing.carp -o plan.html", 1).err.contains("cannot read"));
    assert!(folder.run("watch rails.carp -o no/plan.html", 1).err.contains("cannot write"));
}
