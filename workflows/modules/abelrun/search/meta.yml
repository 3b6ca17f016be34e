name: abelrun_search
description: Find repeat loci, reversals or abelian runs, as indexed BED with totals and a report
keywords: [repeats, abelian runs, fasta, fastq, bam, bed]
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
    - sequences:
        type: file
        description: FASTA, FASTQ, SAM, BAM or CRAM, compressed or not
        ontologies: []
    - index:
        type: file
        description: Their indexes, which save time with regions; or `[]`
        ontologies: []
    - regions:
        type: file
        description: BED of the regions to search, or `[]` for all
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
  - command:
      type: string
      description: One of scan, find, loci and reversals
  - with_report:
      type: boolean
      description: Whether to write the HTML report
output:
  bed:
    - - meta:
          type: map
          description: Sample information, such as `[ id:'sample1' ]`
      - "${prefix}.bed.gz":
          type: file
          description: Loci, reversals or runs, as BED in BGZF
          pattern: "*.bed.gz"
          ontologies: []
  index:
    - - meta:
          type: map
          description: Sample information, such as `[ id:'sample1' ]`
      - "${prefix}.bed.gz.{tbi,csi}":
          type: file
          description: Its tabix index
          pattern: "*.bed.gz.{tbi,csi}"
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
