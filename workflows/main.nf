// Searches each sample of a sheet. docs/workflows.md lists the settings and results.

include { ABELRUN_SEARCH as ABELRUN_SCAN ; ABELRUN_SEARCH as SCAN_PART ; ABELRUN_SEARCH as SCAN_FOR_REPORT } from './modules/abelrun/search'
include { ABELRUN_MEASURE } from './modules/abelrun/measure'
include { PLAN_PARTS ; GATHER_PARTS ; SUMMARIZE_SAMPLES ; JOIN_SUMMARIES } from './modules/local/samples'

// A name is a path, never a pattern, which could match nothing or several files.
def existing(name) {
    def path = file(name, glob: false)
    if (!path.exists() || path.isDirectory()) {
        error("${name}: no such file")
    }
    return path
}

// The indexes that lie beside a file.
def indexesOf(path) {
    def names = ['fai', 'gzi', 'bai', 'csi', 'crai'].collect { suffix -> "${path.name}.${suffix}" }
    return (names + ['bai', 'crai'].collect { suffix -> "${path.baseName}.${suffix}" })
        .collect { name -> path.resolveSibling(name.toString()) }
        .findAll { index -> index.exists() }
}

// A table that lacks a failed sample would look whole, so this gives all the files or nothing.
def ofAllSamples(results, samples) {
    return results
        .map { _meta, path -> path }
        .collect()
        .map { paths -> [paths] }
        .combine(samples.count())
        .filter { paths, total -> paths.size() == total }
        .map { paths, _total -> paths }
}

def readSheet(sheet) {
    def rows = sheet
        .splitCsv(header: true, strip: true, quote: '"', charset: 'UTF-8')
        .collect { row -> row.collectEntries { column, value -> [column.replace('\uFEFF', ''), value] } }
    def names = rows.collect { row -> row.sample }
    if (!rows || rows.any { row -> !(row.sample ==~ /\w[\w.-]*/) || !row.file } || names.toUnique() != names) {
        error("${sheet}: expected the columns sample and file, with each sample named once, in letters, digits, '_', '.' and '-'")
    }
    return rows.collect { row ->
        def path = existing(sheet.parent.resolve(row.file).toString())
        [[id: row.sample], path, indexesOf(path)]
    }
}

workflow SCATTERED_SCAN {
    take:
    samples
    reference
    count

    main:
    PLAN_PARTS(samples, reference, count)
    parts = samples
        .join(PLAN_PARTS.out.regions)
        .transpose(by: 3)
        .map { meta, sequences, index, regions -> [meta + [part: regions.simpleName.toInteger()], sequences, index, regions] }
    SCAN_PART(parts, reference, params.command, false)
    results = SCAN_PART.out.bed
        .join(SCAN_PART.out.stats)
        .map { meta, bed, stats -> [meta.subMap('id'), [part: meta.part, bed: bed, stats: stats]] }
        .groupTuple(size: params.scatter as int)
        .map { meta, done ->
            def ordered = done.toSorted { each -> each.part }
            [meta, ordered*.bed, ordered*.stats]
        }
    GATHER_PARTS(PLAN_PARTS.out.whole.join(results))

    emit:
    stats            = GATHER_PARTS.out.stats
    versions_abelrun = SCAN_PART.out.versions_abelrun
}

workflow {
    // The modules give their versions as a topic, which older releases must be told to allow.
    if (!nextflow.version.matches('>=25.04')) {
        nextflow.preview.topic = true
    }
    if (!(params.command in ['loci', 'measure', 'reversals', 'scan'])) {
        error("--command must be loci, measure, reversals or scan, not ${params.command}")
    }
    scatters = (params.scatter as int) > 0
    if ((params.command == 'measure') != (params.catalogue as boolean) || (params.catalogue && scatters)) {
        error("measure, and only that, needs a catalogue; it takes no scatter")
    }
    samples = channel.fromList(readSheet(existing(params.input)))
    fasta = params.reference ? existing(params.reference) : []
    reference = channel.value([[id: 'reference'], fasta, fasta ? indexesOf(fasta) : []])
    reports = params.report.toString().toBoolean()

    if (params.catalogue) {
        done = ABELRUN_MEASURE(samples, reference, [[id: 'catalogue'], existing(params.catalogue)], reports)
        JOIN_SUMMARIES(ofAllSamples(done.summary, samples))
    }
    else {
        whole_files = samples.map { meta, sequences, index -> [meta, sequences, index, []] }
        done = scatters
            ? SCATTERED_SCAN(samples, reference, params.scatter as int)
            : ABELRUN_SCAN(whole_files, reference, params.command, reports)
        if (scatters && reports) {
            // Reports cannot be joined, so this is a scan of its own.
            SCAN_FOR_REPORT(whole_files, reference, params.command, true)
        }
        SUMMARIZE_SAMPLES(ofAllSamples(done.stats, samples))
    }
    done.versions_abelrun
        .first()
        .map { process, tool, version -> "\"${process}\":\n    ${tool}: ${version}\n" }
        .collectFile(name: 'versions.yml', storeDir: params.outdir)
}
