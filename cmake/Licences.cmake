# Installs the licences of the libraries that the binaries carry, as Debian ships them. packaging/NOTICE.md lists them.
function(motzkin_install_licences folder)
  install(FILES ${PROJECT_SOURCE_DIR}/packaging/NOTICE.md DESTINATION ${folder})
  foreach(package libopenblas-openmp-dev coinor-libclp-dev coinor-libcoinutils-dev libbliss-dev libgmp-dev libfmt-dev
      libbz2-dev zlib1g-dev libgomp1 libcli11-dev nlohmann-json3-dev libeigen3-dev)
    file(REAL_PATH /usr/share/doc/${package}/copyright notice)
    install(FILES ${notice} DESTINATION ${folder}/carried RENAME ${package}.txt OPTIONAL)
  endforeach()
  # Debian's notices refer to these, and do not repeat them.
  foreach(licence GPL-2 GPL-3 LGPL-2.1 LGPL-3 MPL-2.0)
    install(FILES /usr/share/common-licenses/${licence} DESTINATION ${folder}/carried OPTIONAL)
  endforeach()
endfunction()
