// Restores each state on stdin, where a zero byte ends it, into one instance. For each it writes the two
// slots, the sound that Node would be given and what a host would save, each ended by a zero byte.
#include "../../plugin/shell/choices.h"

#include <iostream>

int main() {
  using tautline::Choices;
  Choices choices;
  for (std::string state; std::getline(std::cin, state, '\0');) {
    choices.restore(state);
    std::cout << choices.slot(Choices::kPresetMenu) << '\0' << choices.slot(Choices::kTuningMenu) << '\0'
              << choices.snapshot().fields["sound"] << '\0' << choices.save() << '\0';
  }
}
