#include "launcher/prefix.h"

#include "launcher/paths.h"
#include "support/platform.h"

namespace rectify::launcher {

std::string ownPrefix() { return textOfPath(pathOfText(platform::executablePath()).parent_path().parent_path()); }

}  // namespace rectify::launcher
