name: abelrun_mask
description: Copy a FASTA file with its abelian runs, repeat loci or reversals masked
keywords: [repeats, abelian runs, mask, fasta]
tools:
  - abelrun:
      description: Finds and measures tandem repeats, and stretches of blocks that are anagrams of each other
      doi: ""
      licence: [MIT]
      identifier: ""
input:
  - - meta:
        type: map
        description: Sample information, such as `[ id:'sample1' ]`
    - fasta:
        type: file
        description: FASTA, compressed or not
        ontologies: []
  - with_report:
      type: boolean
      description: Whether to write the HTML report
output:
  fasta:
    - - meta:
          type: map
          description: Sample information, such as `[ id:'sample1' ]`
      - "${prefix}.masked.fa.gz":
          type: file
          description: The masked FASTA, in BGZF
          pattern: "*.masked.fa.gz"
          ontologies: []
  stats:
    - - meta:
          type: map
          description: Sample information, such as `[ id:'sample1' ]`
      - "${prefix}.stats.json":
          type: file
          description: Settings and totals
          pattern: "*.stats.json"
          ontologies: []
  report:
    - - meta:
          type: map
          description: Sample information, such as `[ id:'sample1' ]`
      - "${prefix}.html":
          type: file
          description: The HTML report
          pattern: "*.html"
          ontologies: []
  versions_abelrun:
    - - "${task.process}":
          type: string
          description: The name of the process
      - abelrun:
          type: string
          description: The name of the tool
      - "abelrun --version | sed -n 's/^abelrun //p'":
          type: eval
          description: The command that gives its version
topics:
  versions:
    - - "${task.process}":
          type: string
          description: The name of the process
      - abelrun:
          type: string
          description: The name of the tool
      - "abelrun --version | sed -n 's/^abelrun //p'":
          type: eval
          description: The command that gives its version
