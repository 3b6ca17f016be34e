// Searches each sample of a sheet. docs/workflows.md lists the settings and results.

include { ABELRUN_SEARCH as ABELRUN_SCAN ; ABELRUN_SEARCH as SCAN_PART ; ABELRUN_SEARCH as SCAN_FOR_REPORT } from './modules/abelrun/search'
include { ABELRUN_MASK } from './modules/abelrun/mask'
include { ABELRUN_MEASURE } from './modules/abelrun/measure'
include { PLAN_PARTS ; GATHER_PARTS ; SUMMARIZE_SAMPLES ; JOIN_SUMMARIES } from './modules/local/samples'

// Gives the settings with their defaults and the sheet's samples, or stops the run.
def checked(settings) {
    def json = groovy.json.JsonOutput.toJson(settings)
    def check = ['python3', "${projectDir}/bin/check_settings.py", 'nextflow', json].execute()
    def answer = new StringBuilder()
    def refusal = new StringBuilder()
    check.waitForProcessOutput(answer, refusal)
    if (check.exitValue() != 0) {
        error(refusal.toString().trim())
    }
    return new groovy.json.JsonSlurperClassic().parseText(answer.toString())
}

// A name is a path, never a pattern, which could match nothing or several files.
def pathOf(name) {
    return file(name, glob: false)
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

workflow SCATTERED_SCAN {
    take:
    samples
    reference
    command
    count

    main:
    PLAN_PARTS(samples, reference, count)
    parts = samples
        .join(PLAN_PARTS.out.regions)
        .transpose(by: 3)
        .map { meta, sequences, index, regions -> [meta + [part: regions.simpleName.toInteger()], sequences, index, regions] }
    SCAN_PART(parts, reference, command, false)
    results = SCAN_PART.out.bed
        .join(SCAN_PART.out.stats)
        .map { meta, bed, stats -> [meta.subMap('id', 'args'), [part: meta.part, bed: bed, stats: stats]] }
        .groupTuple(size: count)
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
    settings = checked(params)
    samples = channel.fromList(
        settings.samples.collect { id, name -> [[id: id, args: settings.args], pathOf(name), indexesOf(pathOf(name))] }
    )
    fasta = settings.reference ? pathOf(settings.reference) : []
    reference = channel.value([[id: 'reference'], fasta, fasta ? indexesOf(fasta) : []])

    if (settings.command == 'measure') {
        done = ABELRUN_MEASURE(samples, reference, [[id: 'catalogue'], pathOf(settings.catalogue)], settings.report)
        JOIN_SUMMARIES(ofAllSamples(done.summary, samples))
    }
    else if (settings.command == 'mask') {
        done = ABELRUN_MASK(samples.map { meta, sequences, _index -> [meta, sequences] }, settings.report)
        SUMMARIZE_SAMPLES(ofAllSamples(done.stats, samples))
    }
    else {
        whole_files = samples.map { meta, sequences, index -> [meta, sequences, index, []] }
        done = settings.scatter
            ? SCATTERED_SCAN(samples, reference, settings.command, settings.scatter)
            : ABELRUN_SCAN(whole_files, reference, settings.command, settings.report)
        if (settings.scatter && settings.report) {
            // Reports cannot be joined, so this is a scan of its own.
            SCAN_FOR_REPORT(whole_files, reference, settings.command, true)
        }
        SUMMARIZE_SAMPLES(ofAllSamples(done.stats, samples))
    }
    done.versions_abelrun
        .first()
        .map { process, tool, version -> "\"${process}\":\n    ${tool}: ${version}\n" }
        .collectFile(name: 'versions.yml', storeDir: settings.outdir)
}
