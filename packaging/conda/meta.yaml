# A recipe in Bioconda's form. To submit it, replace `path` with the url and sha256 of a tarball
# from `make dist`, and add the project's `home` under `about`.
{% set version = "0.6.0" %}

package:
  name: abelrun
  version: {{ version }}

source:
  path: ../..

build:
  number: 0
  run_exports:
    - {{ pin_subpackage("abelrun", max_pin="x") }}

requirements:
  build:
    - {{ compiler("c") }}
    - {{ stdlib("c") }}
    - make
    - pkg-config
  host:
    - bzip2
    - htslib >=1.16
    - isa-l
    - libiconv
    - xz
    - zlib
    - zstd

test:
  commands:
    - abelrun --version
    - printf '>s\nCAGGCAAGC\n' | abelrun find -m CAG | grep A1C1G1
    - printf '>s\nCAGCAGCAGCAGCAGCAGCAG\n' | abelrun loci | grep tandem

about:
  license: MIT
  license_family: MIT
  license_file: LICENSE
  summary: Finds tandem repeats, shuffled repeats and abelian runs in genomes and reads

extra:
  additional-platforms:
    - linux-aarch64
    - osx-arm64
