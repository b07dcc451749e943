# Sets `problem` to a message if a dependency that find_package found is too old, else to "".
# find_package cannot do this itself: Eigen 5 rejects a request for 3.4, and 3.4.0 rejects a range.
function(llec_check_dependency_versions problem)
  set(${problem} "" PARENT_SCOPE)
  set(packages Eigen3 Spectra nanoflann)
  set(oldest_versions 3.4 1.0 1.4)
  foreach(package oldest IN ZIP_LISTS packages oldest_versions)
    if(${package}_VERSION AND ${package}_VERSION VERSION_LESS oldest)
      string(CONCAT text "llec needs ${package} ${oldest} or later, but found "
        "${${package}_VERSION}. Set ${package}_DIR to a newer one.")
      set(${problem} "${text}" PARENT_SCOPE)
    endif()
  endforeach()
endfunction()
