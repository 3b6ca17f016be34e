#compdef abelrun

local -a every by_vector by_period listing
every=(
  {-s+,--min-score=}'[least score]:bits:'
  {-k+,--min-copies=}'[least number of blocks]:number:'
  {-l+,--min-length=}'[least length]:number:'
  '--anchored[every chain of blocks]'
  '--alphabet=[alphabet]:name:(dna protein)'
  '--letters=[an alphabet of your own]:letters:'
  '--skip-masked[treat lower case as outside the alphabet]'
  \*{-r+,--region=}'[only runs that overlap this region]:region:'
  \*{-R+,--regions-file=}'[only runs that overlap these regions]:BED file:_files'
  {-o+,--output=}'[write here]:file:_files'
  '--stats=[write totals as JSON]:file:_files'
  '--report=[write an HTML report]:file:_files'
  {-t+,--threads=}'[threads in all]:number:'
  '--engine=[engine]:name:(auto paper portable avx2 avx512 neon)'
  {-q,--quiet}'[no warnings or progress]'
  '--progress[show progress even when not at a terminal]'
  {-h,--help}'[show the help]'
  '--version[show the version]'
  '*:FASTA or FASTQ file:_files'
)
by_vector=(
  \*{-v+,--vector=}'[letter counts]:vector:'
  \*{-m+,--motif=}'[the counts of this word]:word:'
  '--both-strands[also look for complements]'
)
by_period=(
  \*{-p+,--period=}'[block lengths]:periods:'
  '--all[keep redundant runs]'
)
listing=(
  {-O+,--format=}'[output format]:name:(bed bed12 tsv gff3 regions bedgraph)'
  '--window=[length of bedgraph windows]:number:'
  '--header[name the columns]'
  '--index[also write a tabix index]'
)

if ((CURRENT == 2)); then
  _values command \
    'scan[discover runs]' 'find[list the runs of given counts]' \
    'show[print runs block by block]' 'mask[copy the input with runs masked]'
  return
fi
shift words
((CURRENT--))
case $words[1] in
scan) _arguments -s $every $by_period $listing ;;
find) _arguments -s $every $by_vector $listing ;;
show) _arguments -s $every $by_vector $by_period '--full[do not shorten long runs]' \
  '--color=[when to colour]:when:(auto always never)' ;;
mask) _arguments -s $every $by_vector $by_period '--hard[write N in place of lower case]' ;;
esac
