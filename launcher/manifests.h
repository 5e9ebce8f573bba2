#pragma once

#include <cstdint>
#include <string>

namespace rectify::launcher {

enum class LayerKind : uint8_t { Implicit, Explicit };

// The path of a manifest under `prefix`, for programs of 32 or 64 bits.
std::string manifestPath(const std::string& prefix, LayerKind kind, int bits);

// Adds the manifests that exist to the front of one of the loader's search paths. One that is there keeps its place.
// They are named one by one: a folder would bring other layers along, and on Windows the loader cannot list one whose
// path is not ASCII.
void addManifestsTo(const char* variable, const std::string& prefix, LayerKind kind);

// Loaders from 1.3.296 on then find the implicit manifest before any other, and so put the layer nearest to the
// program.
void putFirstAmongImplicitLayers(const std::string& prefix);

// These add any item to such a list, unless it is there.
void addToFrontOf(const char* variable, const std::string& item);
void addToEndOf(const char* variable, const std::string& item);

}  // namespace rectify::launcher
