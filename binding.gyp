{
  'variables': {
    # Prebuilds carry their own C++ runtime, so that they need no libstdc++ where they run.
    'static_runtime%': '<!(node -p "process.env.TERMKEY_STATIC_RUNTIME || 0")',
  },
  'targets': [{
    'target_name': 'termkey',
    'sources': [
      '<!@(node -p "[\'keys\', \'terminfo\', \'decode\', \'os/posix\', \'terminal\', \'reader\', \'binding\'].flatMap((d) => fs.readdirSync(\'native/\' + d).filter((f) => /[.]cc?$/.test(f)).sort().map((f) => \'native/\' + d + \'/\' + f)).join(\' \')")',
    ],
    'include_dirs': ['<!(node -p "require(\'node-addon-api\').include_dir")'],
    'defines': [
      'NAPI_VERSION=8',
      'NAPI_DISABLE_CPP_EXCEPTIONS',
      'NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
      '_GNU_SOURCE',
      '_DARWIN_C_SOURCE',
    ],
    'cflags': ['-fvisibility=hidden', '-ffunction-sections', '-fdata-sections'],
    'cflags_c': ['-std=c11'],
    # Signal and exit handlers outlive the Worker that loaded the addon, so it is never unloaded.
    'ldflags': ['-Wl,-z,nodelete', '-Wl,--gc-sections'],
    'xcode_settings': {
      'GCC_C_LANGUAGE_STANDARD': 'c11',
      'GCC_SYMBOLS_PRIVATE_EXTERN': 'YES',
      'MACOSX_DEPLOYMENT_TARGET': '11.0',
    },
    'conditions': [
      ['OS=="linux" and static_runtime==1', {
        'ldflags': ['-static-libstdc++', '-Wl,--exclude-libs,ALL'],
      }],
      # Nothing is built, so that installing succeeds and loading can say why it cannot work.
      ['OS=="win"', {'type': 'none', 'sources/': [['exclude', '.']]}],
    ],
  }],
}
