#include "commands.hpp"
#include "console.hpp"
#include "platform/process.hpp"

namespace {

constexpr int kFailed = 1;
constexpr int kBadInput = 2;
constexpr int kInterrupted = 130;

int run(const std::vector<std::string>& words) {
  using namespace contraflow::cli;
  CLI::App app("Tells how long an evacuation takes, and which reversals, barriers and officers shorten it.",
               "contraflow");
  app.set_version_flag("--version", contraflow::version);
  app.get_formatter()->column_width(32);
  app.require_subcommand(1);
  add_commands(app);
  // On Windows too, /data/roads.shp is a path.
  for (CLI::App* command : app.get_subcommands({})) command->allow_windows_style_options(false);
  try {
    app.parse(std::vector(words.rbegin(), words.rend()));
  } catch (const CLI::Success& success) {
    return app.exit(success);
  } catch (const CLI::ParseError& error) {
    const std::vector<CLI::App*> commands = app.get_subcommands();
    print_message("error",
                  commands.empty()
                      ? "Name a command, such as plan. See contraflow --help."
                      : error.what() + (". See contraflow " + commands.front()->get_name()) + " --help.");
    return kBadInput;
  }
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  using contraflow::cli::print_message;
  contraflow::platform::prepare_process();
  contraflow::platform::stop_on_signals(kInterrupted);
  try {
    return run(contraflow::platform::arguments(argc, argv));
  } catch (const contraflow::InputError& error) {
    contraflow::cli::print_error(error);
    return kBadInput;
  } catch (const contraflow::Cancelled&) {
    print_message("stopped", "Nothing was written.");
    return kInterrupted;
  } catch (const std::bad_alloc&) {
    print_message("error", "There is not enough memory. Use a smaller zone or extract.");
  } catch (const std::exception& error) {
    print_message("error", error.what());
  }
  return kFailed;
}
