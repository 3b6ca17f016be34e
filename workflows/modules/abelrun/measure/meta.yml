name: abelrun_measure
description: Give the length and motifs of known repeats in each aligned read
keywords: [repeats, expansions, long reads, bam]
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
    - alignments:
        type: file
        description: SAM, BAM or CRAM, sorted by coordinate
        ontologies: []
    - index:
        type: file
        description: Their indexes, or `[]`
        ontologies: []
  - - meta2:
        type: map
        description: Reference information, such as `[ id:'genome' ]`
    - fasta:
        type: file
        description: The reference, for CRAM and for flanks in clips; or `[]`
        ontologies: []
    - fai:
        type: file
        description: Its indexes, or `[]`
        ontologies: []
  - - meta3:
        type: map
        description: Catalogue information, such as `[ id:'repeats' ]`
    - catalogue:
        type: file
        description: BED of the repeats, with their motifs in column 4
        ontologies: []
  - with_report:
      type: boolean
      description: Whether to write the HTML report
output:
  reads:
    - - meta:
          type: map
          description: Sample information, such as `[ id:'sample1' ]`
      - "${prefix}.tsv.gz":
          type: file
          description: A row for each read at each locus
          pattern: "*.tsv.gz"
          ontologies: []
  summary:
    - - meta:
          type: map
          description: Sample information, such as `[ id:'sample1' ]`
      - "${prefix}.summary.tsv":
          type: file
          description: A row for each locus, sample and haplotype
          pattern: "*.summary.tsv"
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
