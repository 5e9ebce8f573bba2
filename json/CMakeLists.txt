# Writes the manifests of a layer library under a prefix. `library` is relative to the manifests.
#
# The explicit one is for loaders such as 1.3.239, which ignore an implicit layer in VK_INSTANCE_LAYERS.
function(rectify_write_manifests prefix library)
  set(template "${PROJECT_SOURCE_DIR}/json/VkLayer_rectify.json.in")
  set(name "VkLayer_rectify.${RECTIFY_BITS}.json")
  set(RECTIFY_SWITCHES "")
  configure_file("${template}" "${prefix}/share/vulkan/explicit_layer.d/${name}" @ONLY)
  set(RECTIFY_SWITCHES [[
    "enable_environment": {"ENABLE_RECTIFY": "1"},
    "disable_environment": {"DISABLE_RECTIFY": "1"},]])
  configure_file("${template}" "${prefix}/share/vulkan/implicit_layer.d/${name}" @ONLY)
endfunction()

if(WIN32)
  rectify_write_manifests("${PROJECT_BINARY_DIR}" "..\\\\..\\\\..\\\\${RECTIFY_LAYER_DIR}\\\\VkLayer_rectify.dll")
else()
  rectify_write_manifests("${PROJECT_BINARY_DIR}" "../../../${RECTIFY_LAYER_DIR}/libVkLayer_rectify.so")
endif()
