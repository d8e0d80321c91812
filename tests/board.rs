//! The `board` example as two server processes on one PostgreSQL. `.ci/postgres` sets the test up.

#![cfg(all(feature = "live", feature = "axum", feature = "serde"))]

#[path = "support/tab.rs"]
mod tab;

use std::io::{BufRead, BufReader};
use std::net::SocketAddr;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use tab::{DONE, Tab, bindings, fetch};

struct Board {
    process: Child,
    address: SocketAddr,
}

impl Board {
    fn start() -> Self {
        Self::on(&std::env::var("DATABASE_URL").expect("`.ci/postgres` runs this test"))
    }

    /// With no `database`, the tasks are in memory.
    fn on(database: &str) -> Self {
        let program = std::env::current_exe().unwrap().with_file_name("../examples/board");
        let mut command = Command::new(program);
        command
            .env_remove("DATABASE_URL")
            .envs((!database.is_empty()).then_some(("DATABASE_URL", database)));
        let process = command.env("PORT", "0").stdout(Stdio::piped()).spawn();
        let mut board =
            Self { process: process.expect("the example is built"), address: ([0; 4], 0).into() };
        let said =
            BufReader::new(board.process.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
        board.address = said.split(['/', ' ']).find_map(|word| word.parse().ok()).unwrap();
        board
    }

    /// Adds tasks until `stop` is through, and gives the titles of those that were acknowledged.
    fn add_during(address: SocketAddr, prefix: &str, stop: impl FnOnce() + Send) -> Vec<String> {
        let (mut tab, mut acknowledged) = (Tab::open(address, "/"), Vec::new());
        let mut add = |number: usize| {
            let title = format!("{prefix}-{number}.");
            if let Ok((DONE, _)) = tab.fire(&tab.binding("submit", 0), &format!("title={title}")) {
                acknowledged.push(title);
            }
            std::thread::sleep(Duration::from_millis(10));
        };
        (0..5).for_each(&mut add);
        std::thread::scope(|scope| {
            let stopping = scope.spawn(stop);
            (5..).take_while(|_| !stopping.is_finished()).for_each(add);
        });
        assert!(acknowledged.len() >= 5, "{acknowledged:?}");
        acknowledged
    }

    fn comes_to_show(&self, titles: &[String]) {
        let shows_each_once =
            |page: String| titles.iter().all(|title| page.matches(title).count() == 1);
        let has_caught_up = (0..600).any(|_| {
            std::thread::sleep(Duration::from_millis(50));
            shows_each_once(fetch(self.address, "/"))
        });
        assert!(has_caught_up, "{titles:?}");
    }
}

impl Drop for Board {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}

/// Adds, moves, renames, ticks and removes tasks, each time through a new page.
fn every_change_works(board: &Board) {
    let fire = |event: &str, position: &dyn Fn(usize) -> usize, fields: &str| {
        let mut tab = Tab::open(board.address, "/");
        let all = bindings(&tab.greeting, event);
        assert_eq!(tab.fire(&all[position(all.len())], fields).unwrap().0, DONE);
    };
    let shown = || {
        let page = fetch(board.address, "/");
        let titles = page.split("value=\"task ").skip(1).filter_map(|rest| rest.split('"').next());
        (titles.collect::<String>(), page.matches("<li class=\"done\"").count())
    };
    let done = shown().1;
    for title in ["a", "b", "c"] {
        fire("submit", &|_| 0, &format!("title=task {title}"));
    }
    // The last four clicks of the page are those of its last row: tick, up, down and remove.
    fire("click", &|count| count - 3, "");
    assert_eq!(shown().0, "acb");
    fire("click", &|count| count - 10, "");
    assert_eq!(shown().0, "cab");
    fire("change", &|count| count - 1, "=task d");
    fire("click", &|count| count - 4, "");
    assert_eq!(shown(), ("cad".to_owned(), done + 1));
    fire("click", &|count| count - 1, "");
    assert_eq!(shown(), ("ca".to_owned(), done));
}

#[test]
#[ignore = "needs the example to be built"]
fn every_change_works_in_memory() {
    every_change_works(&Board::on(""));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn every_change_works_on_postgresql_and_no_acknowledged_task_is_lost() {
    every_change_works(&Board::start());
    let restart = std::env::var("RESTART_DATABASE").expect("`.ci/postgres` runs this test");
    let [first, second] =
        [(); 2].map(|()| std::thread::spawn(Board::start)).map(|start| start.join().unwrap());
    let mut watching = Tab::open(second.address, "/");

    let mut titles = Board::add_during(first.address, "killed", || drop(first));
    watching.wait_for(titles.last().unwrap());

    let third = Board::start();
    titles.extend(Board::add_during(second.address, "restarted", || {
        assert!(Command::new("sh").args(["-c", &restart]).status().unwrap().success());
    }));

    titles.extend(Board::add_during(third.address, "afterwards", || ()));
    watching.wait_for(titles.last().unwrap());
    [second, third, Board::start()].iter().for_each(|board| board.comes_to_show(&titles));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn visitors_show_on_every_server_and_once() {
    let [first, second] = [(); 2].map(|()| Board::start());
    let guest = |board: &Board, cookie| {
        Tab::on(tab::connect_with(board.address, "/", &[("cookie", cookie)]).unwrap(), "1 ")
    };
    let mut watching = Tab::open(second.address, "/");
    let (auk, twice) = (guest(&first, "guest=600"), guest(&second, "guest=600"));
    let _tern = guest(&first, "guest=605");
    watching.wait_for("\"Auk 100, Tern 100\"");
    drop((auk, twice));
    watching.wait_for("\"Tern 100\"");
}
