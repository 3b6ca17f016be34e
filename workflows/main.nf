// Searches each sample of a sheet. docs/workflows.md lists the settings and results.

include { ABELRUN_SCAN ; ABELRUN_SCAN as SCAN_PART ; ABELRUN_SCAN as SCAN_FOR_REPORT } from './modules/abelrun/scan'
include { PLAN_PARTS ; GATHER_PARTS ; SUMMARIZE_SAMPLES } from './modules/local/samples'

// A name is a path, never a pattern, which could match nothing or several files.
def existing(name) {
    def path = file(name, glob: false)
    if (!path.exists() || path.isDirectory()) {
        error("${name}: no such file")
    }
    return path
}

def readSheet(sheet) {
    def rows = sheet
        .splitCsv(header: true, strip: true, quote: '"', charset: 'UTF-8')
        .collect { row -> row.collectEntries { column, value -> [column.replace('\uFEFF', ''), value] } }
    def names = rows.collect { row -> row.sample }
    if (!rows || rows.any { row -> !(row.sample ==~ /\w[\w.-]*/) || !row.file } || names.toUnique() != names) {
        error("${sheet}: expected the columns sample and file, with each sample named once, in letters, digits, '_', '.' and '-'")
    }
    return rows.collect { row -> [[id: row.sample], existing(sheet.parent.resolve(row.file).toString())] }
}

workflow SCATTERED_SCAN {
    take:
    samples
    count

    main:
    PLAN_PARTS(samples, count)
    parts = samples
        .join(PLAN_PARTS.out.regions)
        .transpose(by: 2)
        .map { meta, sequences, regions -> [meta + [part: regions.simpleName.toInteger()], sequences, regions] }
    SCAN_PART(parts, false)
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
    stats    = GATHER_PARTS.out.stats
    versions = SCAN_PART.out.versions
}

workflow {
    if (!(params.command in ['scan', 'loci', 'reversals'])) {
        error("--command must be scan, loci or reversals, not ${params.command}")
    }
    samples = channel.fromList(readSheet(existing(params.input)))
    whole_files = samples.map { meta, sequences -> [meta, sequences, []] }
    scatters = (params.scatter as int) > 0
    reports = params.report.toString().toBoolean()

    scanned = scatters ? SCATTERED_SCAN(samples, params.scatter as int) : ABELRUN_SCAN(whole_files, reports)
    if (scatters && reports) {
        // Reports cannot be joined, so this is a scan of its own.
        SCAN_FOR_REPORT(whole_files, true)
    }

    // A table that lacks a failed sample would look whole.
    stats = scanned.stats.map { _meta, path -> path }.collect().map { paths -> [paths] }
    SUMMARIZE_SAMPLES(stats.combine(samples.count()).filter { paths, total -> paths.size() == total }.map { paths, _total -> paths })
    scanned.versions.first().collectFile(name: 'versions.yml', storeDir: params.outdir)
}
