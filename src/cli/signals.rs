//! An interrupt must end the `exec:` allocators too. They are in process groups of their own, which
//! the terminal does not signal.

#[cfg(unix)]
pub fn stop_commands_on_interrupt() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    static INSTALLED: std::sync::Once = std::sync::Once::new();
    INSTALLED.call_once(|| {
        let Ok(mut signals) = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM]) else { return };
        std::thread::spawn(move || {
            if let Some(signal) = signals.forever().next() {
                crate::external::stop_all();
                _ = emulate_default_handler(signal);
            }
        });
    });
}

#[cfg(not(unix))]
pub fn stop_commands_on_interrupt() {}
