//! Starting another program so that it can be stopped with all its children. This differs by system.

use std::io;
use std::process::{ChildStderr, ChildStdin, ChildStdout, Command, ExitStatus};

pub type Streams = (Option<ChildStdin>, Option<ChildStdout>, Option<ChildStderr>);

/// The leader of a process group.
#[cfg(not(windows))]
pub struct Child(std::process::Child);

#[cfg(not(windows))]
impl Child {
    #[cfg_attr(not(unix), allow(unused_mut))]
    pub fn start(mut command: Command) -> io::Result<Child> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command.spawn().map(Child)
    }

    pub fn streams(&mut self) -> Streams {
        (self.0.stdin.take(), self.0.stdout.take(), self.0.stderr.take())
    }

    pub fn ended(&mut self) -> Option<ExitStatus> {
        self.0.try_wait().ok()?
    }

    /// As Ctrl-C would. False if it cannot be done here.
    pub fn interrupt(&mut self) -> bool {
        #[cfg(unix)]
        return rustix::process::kill_process(rustix::process::Pid::from_child(&self.0), rustix::process::Signal::INT)
            .is_ok();
        #[cfg(not(unix))]
        false
    }

    pub fn stop(&mut self) {
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.0),
            rustix::process::Signal::KILL,
        );
        let _ = (self.0.kill(), self.0.wait());
    }
}

/// The first process of a job object.
#[cfg(windows)]
pub struct Child(Box<dyn process_wrap::std::ChildWrapper>);

#[cfg(windows)]
impl Child {
    pub fn start(command: Command) -> io::Result<Child> {
        process_wrap::std::CommandWrap::from(command).wrap(process_wrap::std::JobObject).spawn().map(Child)
    }

    pub fn streams(&mut self) -> Streams {
        (self.0.stdin().take(), self.0.stdout().take(), self.0.stderr().take())
    }

    /// The job as a whole would also wait for children that were left behind.
    pub fn ended(&mut self) -> Option<ExitStatus> {
        self.0.inner_mut().try_wait().ok()?
    }

    pub fn interrupt(&mut self) -> bool {
        false
    }

    pub fn stop(&mut self) {
        let _ = (self.0.start_kill(), self.0.inner_mut().wait());
    }
}
