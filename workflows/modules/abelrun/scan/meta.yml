name: abelrun_scan
description: Find abelian runs, or with ext.command = 'loci' whole repeats, as indexed BED with totals and a report
keywords: [repeats, abelian runs, fasta, fastq, bam, bed]
tools:
  - abelrun:
      description: Finds tandem repeats, and stretches of blocks that are anagrams of each other
      doi: ""
      licence: [MIT]
      identifier: ""
input:
  - - meta: &meta
        type: map
        description: Sample information, such as `[ id:'sample1' ]`
    - sequences:
        type: file
        description: FASTA, FASTQ, SAM, BAM or CRAM, compressed or not
        ontologies: []
    - regions:
        type: file
        description: BED of the regions to search, or `[]` for all
        ontologies: []
  - with_report:
      type: boolean
      description: Whether to write the HTML report
output:
  bed:
    - - meta: *meta
      - "${prefix}.bed.gz":
          type: file
          description: Runs or loci, as BED in BGZF
          pattern: "*.bed.gz"
          ontologies: []
  index:
    - - meta: *meta
      - "${prefix}.bed.gz.{tbi,csi}":
          type: file
          description: Its tabix index
          pattern: "*.bed.gz.{tbi,csi}"
          ontologies: []
  stats:
    - - meta: *meta
      - "${prefix}.stats.json":
          type: file
          description: Settings and totals
          pattern: "*.stats.json"
          ontologies: []
  report:
    - - meta: *meta
      - "${prefix}.html":
          type: file
          description: The HTML report
          pattern: "*.html"
          ontologies: []
  versions:
    - versions.yml:
        type: file
        description: Software versions
        pattern: versions.yml
        ontologies: []
